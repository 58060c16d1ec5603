// Under trio, no node's word is taken: each seals its two shares of the result.
import { at, type Bytes, bitAt, bytesFor, check, fromBase64, same, xor } from "./bytes";
import type { ExchangeKey } from "./crypto";
import { Message } from "./message";
import {
  countOnly,
  itemsIn,
  type Opening,
  type Outcome,
  type Request,
  type Result,
  stopsAt,
  toAttendance,
  toGroup,
  toOpening,
  toRequest,
} from "./outcome";
import type { Catalog, Poll } from "./poll";
import { unseal } from "./sealed";

/** The result is sound, but from before the job was changed. */
export class Outdated extends Error {}

const MISFIT = "its parts do not fit the question";

function firstHalf(bytes: Bytes): Bytes {
  return bytes.slice(0, bytes.length >> 1);
}

// Each share comes from two nodes, of which one at least is honest.
function combine(poll: Poll, said: readonly Message[]): Bytes[] {
  const shares = said.map((statement) => statement.list(3));
  for (const lane of [0, 1, 2]) {
    const next = (lane + 1) % 3;
    const [own, other] = [at(shares, lane), at(shares, next)];
    const [a, b] = [lane, next].map((each) => at(poll.members, at(poll.holders, each)).shown);
    check(
      same(at(said, lane).bytes(1), at(said, next).bytes(1)) &&
        own.length === other.length &&
        own.every(
          (both, i) =>
            both.length === at(other, i).length &&
            same(both.subarray(both.length >> 1), firstHalf(at(other, i))),
        ),
      `${a} and ${b} say different things`,
    );
  }
  return at(shares, 0).map((_, i) => shares.map((each) => firstHalf(at(each, i))).reduce(xor));
}

function countIn(catalog: Catalog, bits: Bytes): number {
  const width = 32 - Math.clz32(catalog.items.length);
  check(bits.length === bytesFor(width), MISFIT);
  let count = 0;
  for (let bit = width - 1; bit >= 0; bit--) count = 2 * count + Number(bitAt(bits, bit));
  check(count <= catalog.items.length, MISFIT);
  return count;
}

function outcomeOf(
  catalog: Catalog,
  request: Request,
  places: Opening[],
  opened: Bytes[],
): Outcome {
  if (request.operation === "solve") {
    check(opened.length === places.length, MISFIT);
    const groups = places.map((place, i) => toGroup(catalog, place, at(opened, i)));
    return { status: groups.length > 0 ? "optimal" : "infeasible", count: itemsIn(groups), groups };
  }
  const count = request.operation === "intersect" ? undefined : countIn(catalog, at(opened, 0));
  if (count !== undefined && stopsAt(request, count)) return countOnly(request, count);
  check(opened.length === (count === undefined ? 1 : 2), MISFIT);
  const whole = { begin: 0, end: catalog.items.length, key: 0 };
  const group = toGroup(catalog, whole, at(opened, opened.length - 1));
  check((count ?? group.items.length) === group.items.length, MISFIT);
  return group.items.length > 0
    ? { status: "found", count: group.items.length, groups: [group] }
    : { status: "infeasible", count: 0, groups: [] };
}

export async function readStatements(poll: Poll, key: ExchangeKey, bytes: Bytes): Promise<Result> {
  const sealed = new Message(bytes).list(1);
  check(sealed.length === 3, "it lacks the word of one of the three nodes");
  const said: Message[] = [];
  for (const [lane, each] of sealed.entries())
    said.push(new Message(await unseal(poll, at(poll.holders, lane), key, each)));
  const opened = combine(poll, said);
  const run = at(said, 0).message(1);
  if (!same(run.bytes(1), fromBase64(poll.jobDigest))) throw new Outdated();
  const request = toRequest(run.number(3), run.number(4));
  // The middle time lies between two honest ones.
  const times = said.map((statement) => statement.number(2)).sort((a, b) => a - b);
  return {
    ...request,
    ...outcomeOf(poll.catalog, request, run.messages(5).map(toOpening), opened),
    ...toAttendance(poll, run.message(6)),
    time: 1000 * at(times, 1),
  };
}
