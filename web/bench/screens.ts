// Writes screenshots of a poll into the folder that its argument names.
import { join } from "node:path";
import { launch, meeting, PHONE, sees, send, slot, visit, wake } from "../tests/support/browser";

const folder = process.argv[2] ?? ".";
const nodes = await meeting([
  ...["--parties", "alice,bob,carol", "--invite", "Dave,Erin,Frank", "--min-answers", "5"],
  ...["--title", "Planning meeting", "--maximize-total", "answer", "--top", "3"],
]);
const browser = await launch();
try {
  await nodes.start("bob");
  await nodes.start("carol");
  const pages = {
    desktop: await visit(browser, nodes.link("dave"), { viewport: { width: 1160, height: 860 } }),
    phone: await visit(browser, nodes.link("erin"), PHONE),
  };
  const shoot = async (stage: string): Promise<void> => {
    for (const [size, page] of Object.entries(pages)) {
      for (const colorScheme of ["dark", "light"] as const) {
        await page.emulateMedia({ colorScheme });
        const path = join(folder, `${stage}-${size}-${colorScheme}.png`);
        await page.screenshot({ path, fullPage: size === "desktop" });
      }
    }
  };
  for (const page of Object.values(pages)) {
    await slot(page, 1, 0).dragTo(slot(page, 3, 1));
    await slot(page, 4, 3).dragTo(slot(page, 7, 4));
    await page.getByRole("radio", { name: "Maybe" }).check();
    await slot(page, 2, 2).dragTo(slot(page, 5, 2));
    await page.locator(".editor").evaluate((editor) => editor.scrollIntoView());
  }
  await shoot("answer");
  for (const page of Object.values(pages)) await send(page);
  await nodes.lead();
  for (const page of Object.values(pages)) {
    await wake(page);
    await sees(page, "Your latest answer was counted");
  }
  await shoot("result");
} finally {
  await browser.close();
  await nodes.close();
}
