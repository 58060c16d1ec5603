import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  checkAccessible,
  launch,
  meeting,
  PHONE,
  picture,
  sees,
  send,
  slot,
  visit,
  wake,
} from "./support/browser";
import { Nodes } from "./support/nodes";

const browser = await launch();
after(() => browser.close());
const PAIR = ["--parties", "alice,bob", "--invite", "Dave"];

async function open(t, nodes: Nodes, options = {}) {
  t.after(() => nodes.close());
  await nodes.start("bob");
  return visit(browser, nodes.links()[0], options);
}

function listPoll(catalog: string, own: string, init: string[]) {
  return Nodes.make({ "catalog.csv": catalog, "alice.csv": own, "bob.csv": own }, init);
}

test("the grid takes yes and maybe from the keyboard", async (t) => {
  const nodes = await meeting([...PAIR, "--maximize-total", "answer"], 9, 3);
  const page = await open(t, nodes);
  await slot(page, 0, 0).focus();
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("ArrowDown", "Space", "ArrowRight", "Shift+ArrowDown", "Shift+ArrowRight", "Enter");
  await page.getByRole("radio", { name: "Maybe" }).check();
  await slot(page, 1, 0).click();
  assert.deepEqual(await picture(page), [".......", "?✓.....", ".✓....."]);
  await page.getByRole("button", { name: "Next week" }).click();
  await slot(page, 0, 0).dragTo(slot(page, 2, 1));
  await page.getByRole("button", { name: "Undo" }).click();
  assert.deepEqual(await picture(page), ["..", "..", ".."]);
  await checkAccessible(page);
  await page.getByRole("radio", { name: "List" }).check();
  await page.emulateMedia({ colorScheme: "dark" });
  await checkAccessible(page);
  await send(page);
  const { items, total } = await nodes.lead();
  assert.deepEqual([items, total], [["2027-03-02T10:00+01:00"], "6"]);
});

test("a finger paints after it rests or moves sideways, and otherwise scrolls", async (t) => {
  const page = await open(t, await meeting(PAIR, 3, 14), PHONE);
  const touch = await page.context().newCDPSession(page);
  const swipe = async (spots: number[][], rests: boolean) => {
    await slot(page, 4, 0).evaluate((cell) => cell.scrollIntoView({ block: "center" }));
    const boxes = await Promise.all(
      spots.map(([row, column]) => slot(page, row, column).boundingBox()),
    );
    for (const [i, box] of boxes.entries()) {
      const touchPoints = [{ x: box.x + box.width / 2, y: box.y + box.height / 2 }];
      await touch.send("Input.dispatchTouchEvent", {
        type: i ? "touchMove" : "touchStart",
        touchPoints,
      });
      if (rests && i === 0) await page.locator(".slot.yes").first().waitFor();
    }
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  await swipe(
    [
      [1, 0],
      [2, 0],
      [3, 0],
    ],
    true,
  );
  await sees(page, "3 of 42 marked");
  await swipe(
    [
      [5, 1],
      [5, 2],
      [6, 2],
    ],
    false,
  );
  await sees(page, "7 of 42 marked");
  // With the clock stopped, no delay on a busy machine can count as a rest.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60000);
  await swipe(
    [
      [9, 0],
      [8, 0],
      [6, 0],
      [4, 0],
    ],
    false,
  );
  assert.deepEqual(
    (await picture(page)).slice(0, 10).join(" "),
    "... ✓.. ✓.. ✓.. ... .✓✓ .✓✓ ... ... ...",
  );
});

test("a list of 50,000 is searched, selected and pasted into", async (t) => {
  const rows = Array.from(
    { length: 50000 },
    (_, i) => `part ${i},${(i * 7919) % 50021},${i % 1000 ? "Oslo" : "Zürich Sør"}`,
  );
  const catalog = `item,price,city\n${rows.join("\n")}`;
  const nodes = await listPoll(catalog, catalog, [
    ...PAIR,
    "--minimize",
    "price",
    "--allow",
    "intersect",
  ]);
  const page = await open(t, nodes);
  await sees(page, "1–50 of 50,000 options");
  await page.getByRole("button", { name: "Select all" }).click();
  await sees(page, "50,000 of 50,000 marked");
  await page.getByRole("button", { name: "Clear all" }).click();
  await page.getByRole("searchbox").fill("sor zurich");
  await page.getByRole("button", { name: "Select these 50" }).click();
  await page.getByRole("checkbox", { name: /^part 0 price 0 city Zürich/ }).uncheck();
  await page.getByText("Paste a list").click();
  await page.getByRole("textbox").fill("Part 49999\npart 1000\tno\npart 50000");
  await page.getByRole("button", { name: "Mark these" }).click();
  await sees(page, "Marked 1 option, and said no to 1. 1 line could not be matched");
  assert.equal(await page.getByRole("textbox").inputValue(), "part 50000");
  await checkAccessible(page);
  await send(page);
  const expected = [
    ...Array.from({ length: 48 }, (_, i) => `part ${1000 * (i + 2)}`),
    "part 49999",
  ];
  assert.deepEqual((await nodes.lead("intersect")).items, expected);
  await wake(page);
  await sees(page, "49 options suit everyone");
});

test("a small scale is buttons, and a veto of everything takes a second press", async (t) => {
  const init = [...PAIR, "--maximize-total", "stars", "--scale", "1:5", "--top", "2"];
  const nodes = await listPoll("item\na\nb\n", "item,stars\na,1\nb,1\n", init);
  const page = await open(t, nodes, PHONE);
  await sees(page, "The rest count as no, which rules them out for everyone.");
  await page.getByRole("button", { name: "Send “none suit me”" }).click();
  await sees(page, "the poll would find nothing for anyone");
  assert.match(await nodes.as("alice", "status"), /Dave +awaited/);
  await send(page);
  await page
    .getByRole("radiogroup", { name: "a", exact: true })
    .getByRole("radio", { name: "2" })
    .check();
  await page.getByRole("button", { name: "Select all" }).click();
  await checkAccessible(page);
  await send(page);
  assert.deepEqual(
    (await nodes.lead()).ranking.map(({ items, total }) => items + total),
    ["b7", "a4"],
  );
});

test("a number off the scale holds up sending, and names stay text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const long = "W".repeat(200);
  const nodes = await listPoll(
    `item,<b>note</b>\n${markup},</li>\n${long},\u202egnp.exe\n`,
    `item,stars\n${markup},1\n${long},1\n`,
    [
      "--parties",
      "alice,bob",
      "--invite",
      "<i>Dave</i>",
      "--title",
      markup,
      "--maximize-total",
      "stars",
      "--scale",
      "1:5:0.5",
    ],
  );
  const page = await open(t, nodes, PHONE);
  await sees(page, "You answer as <i>Dave</i>");
  const [first, second] = [markup, long].map((name) => page.getByRole("textbox", { name }));
  await second.fill("2");
  await first.pressSequentially("4.7");
  await sees(page, `Correct the number for ${markup}`);
  assert(await page.getByRole("button", { name: /^Send / }).isDisabled());
  await checkAccessible(page);
  await first.fill("4,5");
  await send(page);
  await nodes.lead();
  await wake(page);
  await sees(page, "Total 6.5");
  assert.equal(await page.locator(".winners .name").innerText(), markup);
  assert.equal(await page.locator("img, b, i").count(), 0);
  assert.deepEqual(page.faults, []);
});
