// The page's own code, with no page.
import assert from "node:assert/strict";
import { Host } from "../../src/client/host";
import { judge } from "../../src/client/verdict";
import { type Answer, makeBallot } from "../../src/protocol/ballot";
import { systemCoins } from "../../src/protocol/crypto";
import { type Identity, makeIdentity } from "../../src/protocol/identity";
import { parseLink } from "../../src/protocol/link";
import type { Poll } from "../../src/protocol/poll";

export class Guest {
  sent?: Answer;

  constructor(
    readonly self: Identity,
    readonly host: Host,
    readonly poll: Poll,
  ) {}

  static async open(url: string, device = systemCoins(16)) {
    const link = parseLink(new URL(url).hash);
    assert(link, url);
    const self = await makeIdentity(link, device);
    const host = new Host(url, self.pass);
    return new Guest(self, host, await host.poll());
  }

  async ballot(marks: ArrayLike<number>) {
    const time = Math.max(Date.now(), (this.sent?.time ?? 0) + 1);
    const made = await makeBallot(this.poll, this.self, Int32Array.from(marks), time, systemCoins);
    this.sent = made.answer;
    return made.bytes;
  }

  async answer(marks: ArrayLike<number>) {
    return this.host.send(await this.ballot(marks));
  }

  async result() {
    const verdict = await judge(this.poll, this.self, await this.host.result(), this.sent);
    assert(verdict.kind === "verified", JSON.stringify(verdict));
    assert.equal(verdict.counted.id, this.sent?.id);
    return verdict.result;
  }
}

/** A seeded generator of whole numbers below a bound. */
export function seeded(seed: number) {
  let state = seed;
  return (bound: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
