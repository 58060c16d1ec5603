// The page's code against real nodes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { formatMark } from "../src/answer/marks";
import { Host } from "../src/client/host";
import { readOwnBallot } from "../src/protocol/ballot";
import { keyWords } from "../src/ui/words";
import { Guest, seeded } from "./support/guest";
import { Nodes } from "./support/nodes";

const ITEMS = 71;
const SIDES = {
  pair: { servers: ["bob"], init: ["--scheme", "pair", "--parties", "alice,bob"] },
  trio: {
    servers: ["bob", "hub"],
    init: ["--scheme", "trio", "--parties", "alice,bob", "--helpers", "hub"],
  },
  shares: {
    servers: ["bob", "carol"],
    init: ["--scheme", "shares", "--parties", "alice,bob,carol"],
  },
};
const QUESTIONS = [
  [],
  ["--most", "--top", "4"],
  ["--minimize-total", "v", "--scale", "-1.5:3:0.5", "--top", "3"],
  ["--maximize-total", "v", "--scale", "4:10:2", "--quorum", "3", "--require", "erin"],
  ["--maximize-total", "v"],
];

async function poll(t, side, more: string[] = []) {
  const random = seeded(7);
  const rows = Array.from({ length: ITEMS }, (_, i) => `i${i},${random(12)}\n`).join("");
  const nodes = await Nodes.make({ "catalog.csv": `item,price\n${rows}` }, [
    ...side.init,
    ...["--invite", "dave,erin", "--maximize", "price", "--max-runs", "99", ...more],
  ]);
  t.after(() => nodes.close());
  const scale = more.includes("--scale") ? more[more.indexOf("--scale") + 1].split(":")[1] : "yes";
  const own = Array.from({ length: ITEMS }, (_, i) => `i${i},${scale}\n`)
    .slice(3)
    .join("");
  for (const name of ["alice", "bob", "carol"]) nodes.write(`${name}.csv`, `item,v\n${own}`);
  for (const name of side.servers) await nodes.start(name);
  return nodes;
}

for (const [scheme, side] of Object.entries(SIDES)) {
  for (const [seed, question] of QUESTIONS.entries()) {
    test(`${scheme} ${question.join(" ")}: a browser's answer counts as a file's does`, async (t) => {
      const pads = scheme === "shares" && seed % 2 === 0 ? ["--randomness", "pads"] : [];
      const nodes = await poll(t, side, [...question, ...pads, "--allow", "solve,intersect,count"]);
      const guests = await Promise.all(nodes.links().map((link) => Guest.open(link)));
      const { ratings } = guests[0].poll.question;
      const { items } = guests[0].poll.catalog;
      const random = seeded(seed);
      const lowest = Number(ratings?.worded ?? 0);
      const steps = ratings ? (ratings.most - ratings.least) / ratings.step : 0;
      for (const density of seed === 0 ? [0, 7] : [7]) {
        for (const guest of guests) {
          const marks = items.map(() =>
            random(10) < density ? lowest + random(steps + 1 - lowest) : -1,
          );
          await guest.answer(marks);
          const copy = await readOwnBallot(guest.poll, guest.self, await guest.host.ownBallot());
          assert.deepEqual([...copy.marks], marks);
          const rows = items.map((item, i) => `${item},${formatMark(marks[i], ratings)}\n`);
          nodes.write(
            `${guest.self.name}.csv`,
            `item,${ratings ? "v" : "answer"}\n${rows.join("")}`,
          );
        }
        const names = guests[0].poll.members.flatMap(({ name }) => (name === "hub" ? [] : [name]));
        const asked = question.map((word) => (word === "erin" ? `${names.length}` : word));
        const here = await nodes.run(
          ...["solve", "--json", "--catalog", "catalog.csv", "--maximize", "price", ...asked],
          ...names.map((name) => `${name}.csv`),
        );
        const others = [
          ["count"],
          ["intersect"],
          ...["2", "70"].map((n) => ["intersect", "--threshold", n]),
        ];
        for (const operation of [["solve"], ...(seed % 3 === 0 ? others : [])]) {
          const led = await nodes.lead(...operation);
          const expected = operation[0] === "solve" ? JSON.parse(here) : led;
          const result = await guests[1].result();
          const total = result.groups[0] && keyWords(guests[1].poll, result, result.groups[0]);
          assert.deepEqual(
            [
              result.status,
              result.count,
              result.groups.flatMap((group) => group.items.map((i) => items[i])),
            ],
            [expected.status, expected.count, expected.items],
          );
          assert.equal(total?.split(" ")[1], expected.total ?? undefined);
        }
      }
    });
  }
}

test("strangers get the page, and nothing of the poll", async (t) => {
  const nodes = await poll(t, SIDES.pair, ["--title", "Secret plans"]);
  const [dave, erin] = await Promise.all(nodes.links().map((link) => Guest.open(link)));
  const second = await Guest.open(nodes.link("dave"));
  const marks = Array(ITEMS).fill(0);
  await dave.answer(marks);
  for (const path of ["", "app.js", "app.css", "licences.txt"]) {
    const response = await fetch(nodes.url + path);
    assert.equal(response.status, 200);
    assert.doesNotMatch(await response.text(), /Secret plans|dave/);
  }
  const refused = [
    [new Host(nodes.url, ""), "wrong-link"],
    [new Host(nodes.url, dave.self.pass.replace("dave", "erin")), "wrong-link"],
    [second.host, "used-link"],
  ] as const;
  for (const [host, code] of refused) {
    for (const route of ["poll", "status", "result", "ownBallot"])
      await assert.rejects(host[route](), { code });
    await assert.rejects(host.send(await second.ballot(marks)), { code });
  }
  await assert.rejects(erin.host.send(await dave.ballot(marks)), { code: "refused" });
  await assert.rejects(erin.host.ownBallot(), { code: "not-found" });
  await assert.rejects(erin.host.send(new Uint8Array(3000)), { code: "too-large" });
  for (const secret of [
    nodes.link("dave").split("/").at(-2).slice(0, 20),
    dave.self.pass.slice(-20),
  ])
    assert(!nodes.log.includes(secret));
});

test("one person's flood holds up only that person", async (t) => {
  const nodes = await poll(t, SIDES.pair);
  const [dave, erin] = await Promise.all(nodes.links().map((link) => Guest.open(link)));
  const marks = Array(ITEMS).fill(0);
  const flood = async (call: () => Promise<unknown>) => {
    for (let i = 0; i < 1000; i++) await call();
  };
  await assert.rejects(
    flood(() => dave.answer(marks)),
    { code: "busy" },
  );
  await assert.rejects(
    flood(() => dave.host.poll()),
    { code: "busy" },
  );
  assert.deepEqual(await erin.answer(marks), { passedOn: true });
});

test("a ballot that is sent twice stands", async (t) => {
  const nodes = await poll(t, SIDES.trio);
  const dave = await Guest.open(nodes.link("dave"));
  const ballot = await dave.ballot(Array(ITEMS).fill(0));
  await Promise.all([1, 2, 3].map(() => dave.host.send(ballot)));
  assert.equal((await dave.host.status()).latest?.id, dave.sent?.id);
});
