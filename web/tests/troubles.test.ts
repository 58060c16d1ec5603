import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { after, test } from "node:test";
import {
  checkAccessible,
  launch,
  meeting,
  picture,
  sees,
  send,
  slot,
  visit,
  wake,
} from "./support/browser";
import { Guest } from "./support/guest";
import { Nodes, ROOT } from "./support/nodes";

const browser = await launch();
after(() => browser.close());

async function davesPoll(t) {
  const nodes = await meeting(["--parties", "alice,bob,carol", "--invite", "Dave"], 2, 2);
  t.after(() => nodes.close());
  await nodes.start("bob", "--timeout", "2");
  await nodes.start("carol");
  return { nodes, dave: await visit(browser, nodes.link("dave")) };
}

test("a used link is refused, and a private link moves the answer", async (t) => {
  const { nodes, dave } = await davesPoll(t);
  const other = await visit(browser, nodes.link("dave"));
  await slot(other, 0, 1).click();
  await slot(dave, 1, 0).click();
  await send(dave);
  await wake(other);
  await sees(other, "This link has already been used");
  await other.reload();
  await sees(other, "This link has already been used");
  await checkAccessible(other);

  await dave.getByText("Use another device").click();
  const privateLink = await dave.getByRole("textbox", { name: "Your private link" }).inputValue();
  await checkAccessible(dave);
  const phone = await visit(browser, privateLink);
  await sees(phone, "Your answer is in");
  await sees(phone, "Your answer was sent from another browser");
  await dave.reload();
  await sees(dave, "Your answer is in");
  assert.equal(await dave.getByText("from another browser").count(), 0);
  assert.deepEqual(await picture(phone), ["..", "✓."]);
  assert.equal(phone.url(), nodes.link("dave"));

  await other.goto(privateLink);
  await sees(other, "not sent yet");
  assert.deepEqual(await picture(other), [".✓", ".."]);
  await send(other);
  await wake(dave);
  await dave.locator('[data-row="0"][data-column="1"][aria-pressed="true"]').waitFor();
  await sees(dave, "Your answer was sent from another browser");

  // A wrong private link must not cost this browser its place.
  await dave.goto(privateLink.replace(/[\w-]{22}\/1$/, `${"A".repeat(22)}/1`));
  await sees(dave, "This link has already been used");
  await dave.goto(nodes.link("dave"));
  await sees(dave, "Your answer is in");
});

test("whoever made a link cannot choose the browser's secret", async (t) => {
  const { nodes, dave } = await davesPoll(t);
  const planted = nodes.link("dave").replace(/1$/, `${"A".repeat(22)}/1`);
  await dave.goto("about:blank");
  await dave.goto(planted);
  await slot(dave, 1, 0).click();
  await send(dave);
  await assert.rejects(Guest.open(planted, new Uint8Array(16)), { code: "used-link" });
});

test("an edit of the poll is told, and is not taken for cheating", async (t) => {
  const { nodes, dave } = await davesPoll(t);
  const edit = async (file: string, from: string, to: string) => {
    nodes.write(file, nodes.read(file).replace(from, to));
    for (const name of ["bob", "carol"]) {
      await nodes.kill(name);
      await nodes.start(name);
    }
    await wake(dave);
  };
  await slot(dave, 1, 1).click();
  await send(dave);
  await nodes.lead();
  await edit("job/catalog.csv", ",2027-03-02T11:00", ",2027-03-02T17:00");
  await sees(dave, "moved the start or the end of 1 time that you marked");
  await edit("job/job.toml", "max_runs = 10", "max_runs = 11");
  await sees(dave, "It is from before the organiser changed the poll");
  await sees(dave, "Look over the question and your answer, and send it again");
  await send(dave);
});

test("each kind of wrong link says what to do", async (t) => {
  const { nodes, dave } = await davesPoll(t);
  await slot(dave, 1, 1).click();
  const link = nodes.link("dave");
  for (const [url, title] of [
    [link.replace(/#dave\/..../, "#dave/AAAA"), "This link is not for this poll"],
    [link.slice(0, -30), "This link is incomplete"],
    [link.replace("#dave", "#carol"), "This link is not for this poll"],
    [nodes.url, "Open your own link"],
  ]) {
    await dave.goto(url);
    await sees(dave, title);
  }
  await dave.goto(link);
  await sees(dave, "1 of 4 marked");
});

test("a node that is down costs no ticks", async (t) => {
  const { nodes, dave } = await davesPoll(t);
  await slot(dave, 0, 1).dragTo(slot(dave, 1, 1));
  const press = () => dave.getByRole("button", { name: /^Send / }).click();
  await nodes.kill("carol");
  await press();
  await sees(dave, /Not confirmed. The poll’s other server is down.*Your marks are kept/);
  await nodes.kill("bob");
  await press();
  await sees(dave, /Not sent. The poll’s server cannot be reached.*Your marks are kept/);
  await checkAccessible(dave);
  await nodes.start("bob");
  await nodes.start("carol");
  await dave.reload();
  await sees(dave, "not sent yet");
  assert.deepEqual(await picture(dave), [".✓", ".✓"]);

  // The node takes the ballot, and its word of that is lost.
  await dave.route(
    "**/api/ballot",
    async (route) => {
      await route.fetch();
      await route.abort();
    },
    { times: 1 },
  );
  await send(dave);
  assert.deepEqual((await nodes.lead()).items, ["2027-03-02T09:00+01:00"]);
});

test("a tampered result is not shown, and an old one says so", async (t) => {
  const { nodes, dave } = await davesPoll(t);
  await slot(dave, 1, 1).click();
  await send(dave);
  await dave.route("**/api/result", async (route) => {
    const json = await (await route.fetch()).json();
    const sealed = Buffer.from(json.sealed, "base64");
    sealed[sealed.length - 100] ^= 1;
    await route.fulfill({ json: { ...json, sealed: sealed.toString("base64") } });
  });
  await nodes.lead();
  await wake(dave);
  await sees(dave, "The result failed its check");
  await sees(dave, "it is not as carol signed it");
  assert.equal(await dave.locator(".winners").count(), 0);
  assert.deepEqual(await picture(dave), ["..", ".✓"]);
  await dave.unroute("**/api/result");
  await wake(dave);
  await sees(dave, "Your latest answer was counted");
  await slot(dave, 0, 1).click();
  await send(dave);
  await sees(dave, "This counted your earlier answer");
});

test("ticks outlast a change of the catalog", async (t) => {
  const { nodes, dave } = await davesPoll(t);
  await slot(dave, 1, 0).dragTo(slot(dave, 1, 1));
  await send(dave);
  const [heading, ...rows] = nodes.read("catalog.csv").split("\n");
  nodes.write("job/catalog.csv", [heading, rows[3], rows[2], rows[0]].join("\n"));
  for (const name of ["bob", "carol"]) {
    await nodes.kill(name);
    await nodes.start(name);
  }
  await wake(dave);
  await sees(dave, "It has no place for 1 mark of yours");
  assert.deepEqual(await picture(dave), ["..", ".✓"]);
  await send(dave);
  assert.deepEqual((await nodes.lead()).items, ["2027-03-02T10:00+01:00"]);
});

test("over HTTPS, a browser that keeps nothing has its place in the address", async (t) => {
  const files = { "catalog.csv": "item\na\nb\n", "bob.csv": "a\nb\n" };
  const nodes = await Nodes.make(files, ["--parties", "alice,bob", "--invite", "dave"], true);
  t.after(() => nodes.close());
  execFileSync(
    "openssl",
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout k -out c".split(
      " ",
    ),
    { cwd: nodes.folder, stdio: "ignore" },
  );
  await nodes.start("bob", "--web-cert", "c", "--web-key", "k");
  const dave = await visit(browser, "about:blank", { ignoreHTTPSErrors: true });
  await dave.addInitScript("delete window.indexedDB");
  await dave.goto(nodes.link("dave"));
  await sees(dave, "This browser keeps nothing");
  await dave.getByRole("checkbox", { name: "b", exact: true }).check();
  await send(dave);
  await dave.reload();
  await sees(dave, "Your answer is in");
  assert(await dave.getByRole("checkbox", { name: "b", exact: true }).isChecked());
});

test("what an earlier page kept in a browser still opens", async (t) => {
  const stored = JSON.parse(readFileSync(`${ROOT}/tests/formats/browser-1/store.json`, "utf8"));
  const nodes = await Nodes.stored(stored.job);
  t.after(() => nodes.close());
  cpSync(`${nodes.folder}/job/set.txt`, `${nodes.folder}/bob.csv`);
  await nodes.start("bob");
  const zoe = await visit(browser, nodes.url);
  await zoe.evaluate(async (records) => {
    const opening = indexedDB.open("dofsp");
    opening.onupgradeneeded = () => {
      const store = opening.result.createObjectStore("invitations");
      for (const [key, value] of Object.entries(records)) {
        if (value.marks) value.marks = Int32Array.from(value.marks);
        store.put(Array.isArray(value) ? Uint8Array.from(value) : value, key);
      }
    };
    await new Promise((done) => opening.addEventListener("success", done));
  }, stored.records);
  await zoe.goto((await nodes.as(stored.party, "invite", "--url", nodes.url)).trim());
  await sees(zoe, "Your latest answer was counted");
  await sees(zoe, "not sent yet");
  assert.equal(await zoe.locator(".winners .name").innerText(), "pear");
  assert.deepEqual(await zoe.locator(".marked .name").allInnerTexts(), ["pear", "plum", "fig"]);
});
