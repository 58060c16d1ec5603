// Polls of 100 and of 1,000 people, and the page on a long list. Each node is a process.
import assert from "node:assert/strict";
import { launch, meeting, sees, visit } from "../tests/support/browser";
import { Guest, seeded } from "../tests/support/guest";
import { Nodes } from "../tests/support/nodes";

const ROUNDS = 3;
const AT_ONCE = 4;

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function forEach<T>(all: readonly T[], work: (each: T) => Promise<unknown>): Promise<void> {
  const left = [...all];
  const worker = async (): Promise<void> => {
    for (let each = left.pop(); each; each = left.pop()) await work(each);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

/** The seconds to take everyone's ballot, and to count them. Making a ballot is its browser's work. */
async function poll(scheme: string, people: number): Promise<[number, number]> {
  const parties = scheme === "pair" ? ["alice", "bob"] : ["alice", "bob", "carol"];
  const invited = Array.from({ length: people }, (_, i) => `p${i}`);
  const nodes = await meeting([
    "--scheme",
    scheme,
    "--parties",
    parties.join(),
    "--invite",
    invited.join(),
    "--most",
  ]);
  try {
    for (const name of parties.slice(1)) await nodes.start(name);
    const random = seeded(people);
    const votes = Array.from({ length: 40 }, (_, item) => (item > 0 ? parties.length : 0));
    const ballots: [Guest, Uint8Array<ArrayBuffer>][] = [];
    await forEach(nodes.links(), async (link) => {
      const guest = await Guest.open(link);
      const marks = votes.map(() => random(2) - 1);
      for (const [item, mark] of marks.entries()) votes[item] += mark + 1;
      ballots.push([guest, await guest.ballot(marks)]);
    });
    const taking = await seconds(() =>
      forEach(ballots, ([guest, ballot]) => guest.host.send(ballot)),
    );
    const counting = await seconds(() => nodes.lead());
    const { groups, counted } = await ballots[0][0].result();
    const most = Math.max(...votes);
    assert.deepEqual(
      [groups[0].items, groups[0].key, counted.length],
      [[votes.indexOf(most)], most, people],
    );
    return [taking, counting];
  } finally {
    await nodes.close();
  }
}

async function crowds(scheme: string): Promise<void> {
  const runs: [number, number][][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    runs[0].push(await poll(scheme, 100));
    runs[1].push(await poll(scheme, 1000));
  }
  const [few, many] = runs.map((each) =>
    median(each.map(([taking, counting]) => taking + counting)),
  );
  const counting = median(runs[1].map(([, time]) => time));
  console.log(
    `${scheme}: 100 people ${few.toFixed(2)} s, 1,000 people ${many.toFixed(2)} s ` +
      `(solve ${counting.toFixed(2)} s), ratio ${(many / few).toFixed(1)}`,
  );
}

async function longList(items: number): Promise<void> {
  const rows = Array.from(
    { length: items },
    (_, i) => `part ${i},${(i * 7919) % 50021},city ${i % 997}`,
  );
  const files = { "catalog.csv": `item,price,city\n${rows.join("\n")}`, "bob.csv": "part 1" };
  const nodes = await Nodes.make(files, [
    "--parties",
    "alice,bob",
    "--invite",
    "dave",
    "--minimize",
    "price",
  ]);
  const browser = await launch();
  try {
    await nodes.start("bob");
    const page = await visit(browser, "about:blank");
    const opening = await seconds(() =>
      page.goto(nodes.link("dave")).then(() => sees(page, "Select all")),
    );
    // The browser's own measure: from an input to the next paint, where that takes over 16 ms.
    await page.evaluate(`window.slowest = 0;
      new PerformanceObserver((list) => {
        for (const { duration } of list.getEntries()) slowest = Math.max(slowest, duration);
      }).observe({ type: "event", durationThreshold: 16 })`);
    const steps: Record<string, () => Promise<void>> = {
      tick: () => page.getByRole("checkbox", { name: /^part 3 / }).click(),
      "select all": () => page.getByRole("button", { name: "Select all" }).click(),
      "next page": () => page.getByRole("button", { name: "Next page" }).click(),
      search: () => page.getByRole("searchbox").pressSequentially("city 12", { delay: 200 }),
    };
    const times: string[] = [];
    for (const [name, step] of Object.entries(steps)) {
      await step();
      await page.waitForTimeout(500);
      times.push(`${name} ${(await page.evaluate("[slowest, (slowest = 0)][0]")) || "<16"} ms`);
    }
    console.log(`${items} items: opening ${opening.toFixed(2)} s; ${times.join(", ")}`);
  } finally {
    await browser.close();
    await nodes.close();
  }
}

for (const items of [50000, 100000]) await longList(items);
for (const scheme of ["pair", "trio", "shares"]) await crowds(scheme);
