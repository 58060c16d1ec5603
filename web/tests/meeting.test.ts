import assert from "node:assert/strict";
import { after, test } from "node:test";
import { toInput } from "../src/protocol/input";
import { parseLink } from "../src/protocol/link";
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
import { Guest } from "./support/guest";

const browser = await launch();
after(() => browser.close());

for (const [scheme, parties] of [
  ["pair", ["alice", "bob"]],
  ["trio", ["alice", "bob", "carol"]],
] as const) {
  test(`${scheme}: five people answer a meeting poll, one twice and one never`, async (t) => {
    const nodes = await meeting(
      [
        ...[
          "--scheme",
          scheme,
          "--parties",
          parties.join(),
          "--invite",
          "Dave,Erin,Frank,Gina,Hugo",
        ],
        ...["--min-answers", `${parties.length + 4}`, "--title", "Planning meeting"],
      ],
      5,
      12,
    );
    t.after(() => nodes.close());
    for (const name of parties.slice(1)) await nodes.start(name);
    const led = nodes.lead("solve", "--wait", "--deadline", "300");
    const dave = await visit(browser, nodes.link("dave"));
    const erin = await visit(browser, nodes.link("erin"), { ...PHONE, colorScheme: "dark" });
    const frank = await visit(browser, nodes.link("frank"), { timezoneId: "America/New_York" });
    const gina = await visit(browser, nodes.link("gina"));
    const hugo = await visit(browser, nodes.link("hugo"));
    const pages = [dave, erin, frank, gina];
    await sees(
      dave,
      "This poll finds the best time that suits everyone who answers. Best means the earliest.",
    );

    // With Dave's first answer the result would be Monday at 11, and without Erin's, Tuesday at 10.
    await slot(dave, 1, 0).dragTo(slot(dave, 4, 2));
    await send(dave);
    for (const [row, column] of [
      [2, 0],
      [3, 1],
      [1, 2],
      [9, 4],
    ])
      await slot(erin, row, column).tap();
    await checkAccessible(erin);
    await send(erin);
    await sees(erin, `${parties.length + 2} of ${parties.length + 5} have answered`);

    for (const holder of parties.slice(1)) {
      await nodes.kill(holder);
      await nodes.start(holder);
    }
    await dave.reload();
    await sees(dave, "Your answer is in");
    await slot(dave, 1, 0).dragTo(slot(dave, 4, 0));
    assert.deepEqual((await picture(dave)).slice(0, 6), [
      ".....",
      ...Array(4).fill(".✓✓.."),
      ".....",
    ]);
    await send(dave);
    await frank
      .getByRole("button", { name: /Mon.*1 Mar 2027, 4:00 – 5:00/ })
      .dragTo(slot(frank, 6, 3));
    await send(frank);
    assert.match(
      await nodes.as("alice", "status"),
      /Frank +answered.*\nGina +awaited\nHugo +awaited/,
    );
    for (const day of ["Mon", "Tue", "Wed"])
      await gina.getByRole("button", { name: new RegExp(`^${day} \\d Mar$`) }).click();
    await gina.getByRole("button", { name: /^Send / }).click();

    assert.deepEqual((await led).items, ["2027-03-02T12:00+01:00"]);
    for (const page of pages) {
      await wake(page);
      await sees(page, "Your latest answer was counted. It went ahead without Hugo.");
      const time = page === frank ? "6:00 – 7:00" : "12:00 – 13:00";
      assert.equal((await page.locator(".winners").innerText()).trim(), `Tue, 2 Mar 2027, ${time}`);
    }
    await checkAccessible(dave);
    await checkAccessible(erin);
    await wake(hugo);
    await sees(hugo, "The poll has closed without your answer");
    assert.equal(await hugo.locator(".winners").count(), 0);

    const { poll } = await Guest.open(nodes.link("hugo"));
    const sizes = new Set<number>();
    for (const page of pages) {
      const rows = await picture(page);
      const marks = Int32Array.from(poll.catalog.items, (_, i) =>
        rows[i % 12][Math.floor(i / 12)] === "." ? -1 : 0,
      );
      const { secret } = parseLink(new URL(page.url()).hash);
      const hidden = [toInput(poll, marks), secret, Buffer.from("2027-03")].map((bytes) =>
        Buffer.from(bytes),
      );
      const ballots = page.sentRequests.filter(({ body }) => body.length > 0);
      assert.equal(ballots.length, page === dave ? 2 : 1);
      for (const { url, headers, body } of page.sentRequests) {
        assert.match(
          url.split("#")[0].replace(nodes.url, ""),
          /^(|app\.(js|css)|icon\.svg|api\/[a-z]+)$/,
        );
        const sent = Buffer.concat([body, Buffer.from(headers)]);
        for (const bytes of hidden) {
          const spellings = ["hex", "base64", "base64url"].map((code) =>
            bytes.toString(code).slice(0, -2),
          );
          for (const spelling of [bytes, ...spellings]) assert(!sent.includes(spelling));
        }
      }
      for (const { body } of ballots)
        sizes.add(body.length - parseLink(new URL(page.url()).hash).name.length * 2);
      assert.deepEqual(page.faults, []);
    }
    // Only the four signatures vary in length, so a ballot's size says nothing either.
    assert(Math.max(...sizes) - Math.min(...sizes) <= 12);
  });
}
