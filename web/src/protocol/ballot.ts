// docs/wire.md gives a ballot's bytes.
import {
  at,
  type Bytes,
  check,
  concat,
  FieldReader,
  fields,
  fromBase64,
  same,
  toHex,
  utf8,
} from "./bytes";
import { type Coins, seal, sha256, verifies } from "./crypto";
import type { Identity, Voter } from "./identity";
import { fromInput, type Marks, split, toInput } from "./input";
import type { Poll } from "./poll";

export interface Answer {
  readonly id: string;
  /** In milliseconds since 1970. */
  readonly time: number;
  readonly marks: Marks;
}

function whoseBallot(poll: Poll, voter: Voter): Bytes {
  return concat([
    utf8(`dofsp-ballot-${voter.browser ? 2 : 1}\n`),
    fields([fromBase64(poll.jobDigest), fromBase64(poll.catalogDigest), voter.name]),
  ]);
}

async function idOf(signed: Bytes): Promise<string> {
  return toHex((await sha256(signed)).subarray(0, 16));
}

export async function makeBallot(
  poll: Poll,
  voter: Voter,
  marks: Marks,
  time: number,
  coins: Coins,
): Promise<{ answer: Answer; bytes: Bytes }> {
  const { browser, signer, resultKey } = voter;
  const head = concat([whoseBallot(poll, voter), fields(browser ? [time, browser.claim] : [time])]);
  const input = toInput(poll, marks);
  const parts = (await split(poll, input, coins)).map((plain, lane) => {
    const { name, sealingKey } = at(poll.members, at(poll.holders, lane));
    check(sealingKey, "a holder has no key for ballots");
    return { name, point: fromBase64(sealingKey), plain };
  });
  if (browser) parts.push({ name: voter.name, point: browser.copyKey.point, plain: input });

  const keySignature = await signer.sign(fields(["dofsp result key 1", poll.id, resultKey.point]));
  const listed = [head, fields([resultKey.point, keySignature, parts.length])];
  const sealed: Bytes[] = [];
  for (const { name, point, plain } of parts) {
    const part = await seal(point, concat([head, fields([name])]), plain, coins);
    sealed.push(part);
    listed.push(fields([name, await sha256(part)]));
  }
  const signed = concat(listed);
  return {
    answer: { id: await idOf(signed), time, marks },
    bytes: concat([signed, fields([await signer.sign(signed), ...sealed])]),
  };
}

/** The answer in a ballot that this identity made, on any device. Throws `Malformed`. */
export async function readOwnBallot(poll: Poll, self: Identity, ballot: Bytes): Promise<Answer> {
  const reader = new FieldReader(ballot);
  const whose = whoseBallot(poll, self);
  check(same(reader.take(whose.length), whose), "the ballot is for another poll or person");
  const time = reader.number();
  reader.bytes();
  const head = ballot.slice(0, reader.offset);
  reader.bytes();
  reader.bytes();
  const parts = poll.holders.length + 1;
  check(reader.number() === parts, "the ballot lacks a part");
  const lastOf = (count: number): Bytes =>
    at(
      Array.from({ length: count }, () => reader.bytes()),
      count - 1,
    );
  const digest = lastOf(2 * parts);
  const signed = ballot.slice(0, reader.offset);
  const signature = reader.bytes();
  const copy = lastOf(parts);
  check(
    (await verifies(self.browser.point, signed, signature)) && same(await sha256(copy), digest),
    "the ballot is not as this browser signed it",
  );
  const input = await self.browser.copyKey.open(copy, concat([head, fields([self.name])]));
  return { id: await idOf(signed), time, marks: fromInput(poll, input) };
}
