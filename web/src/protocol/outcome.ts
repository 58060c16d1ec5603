// What a run found, and the checks that it could be a run's. src/problem/outcome.cc has the same.
import { at, type Bytes, bitAt, bytesFor, check, toHex } from "./bytes";
import { type Marks, NO } from "./input";
import type { Message } from "./message";
import { type Catalog, itemAt, type Poll } from "./poll";

export const OPERATIONS = ["solve", "intersect", "threshold", "count"] as const;
export const STATUSES = ["optimal", "found", "infeasible", "below-threshold"] as const;

/** A range of ranks that was opened, and how many accept its items, or their total. */
export interface Opening {
  readonly begin: number;
  readonly end: number;
  readonly key: number;
}

export interface Group extends Opening {
  readonly items: readonly number[];
}

export interface Request {
  readonly operation: (typeof OPERATIONS)[number];
  readonly threshold: number;
}

export interface Outcome {
  readonly status: (typeof STATUSES)[number];
  readonly count: number;
  /** Best first. */
  readonly groups: readonly Group[];
}

export interface Attendance {
  readonly counted: readonly { party: number; id: string; time: number }[];
  readonly absent: readonly number[];
}

export interface Result extends Request, Outcome, Attendance {
  /** In milliseconds since 1970. */
  readonly time: number;
}

const MISFIT = "it does not fit the question";

export function toRequest(operation: number, threshold: number): Request {
  const request = { operation: at(OPERATIONS, operation), threshold };
  check(threshold > 0 === (request.operation === "threshold"), MISFIT);
  return request;
}

export function toOpening(ranks: Message): Opening {
  return { begin: ranks.number(1), end: ranks.number(2), key: ranks.number(3) };
}

export function toGroup(catalog: Catalog, place: Opening, bits: Bytes): Group {
  const size = place.end - place.begin;
  check(size > 0 && place.end <= catalog.items.length && bits.length === bytesFor(size), MISFIT);
  const items: number[] = [];
  for (let bit = 0; bit < size; bit++) {
    if (bitAt(bits, bit)) items.push(itemAt(catalog, place.begin + bit));
  }
  return { ...place, items: items.sort((a, b) => a - b) };
}

export function toAttendance(poll: Poll, details: Message): Attendance {
  const counted = details.messages(3).map((label) => ({
    party: label.number(1),
    id: toHex(label.bytes(2)),
    time: label.number(5),
  }));
  const absent = details.numbers(4);
  const parties = [...counted.map((each) => each.party), ...absent];
  check(
    parties.every((party) => poll.members[party]?.role === "submitter") &&
      new Set(parties).size === parties.length,
    "it names people who are not in the poll",
  );
  return { counted, absent };
}

export function itemsIn(groups: readonly Group[]): number {
  return groups.reduce((count, group) => count + group.items.length, 0);
}

/** Whether the run shows this count and no items. */
export function stopsAt(request: Request, count: number): boolean {
  return request.operation === "count" || count < request.threshold;
}

export function countOnly(request: Request, count: number): Outcome {
  return { status: request.operation === "count" ? "found" : "below-threshold", count, groups: [] };
}

function isLevel({ levels, items }: Catalog, { begin, end }: Opening): boolean {
  if (levels.length === 0) return end === begin + 1;
  const level = levels.indexOf(begin);
  return level >= 0 && end === (levels[level + 1] ?? items.length);
}

function answers(poll: Poll, result: Result): boolean {
  const { operation, status, count, groups } = result;
  const [first] = groups;
  if (
    groups.length > 1 &&
    (status !== "optimal" || itemsIn(groups.slice(0, -1)) >= poll.question.top)
  )
    return false;
  if (status === "infeasible")
    return !first && count === 0 && (operation === "solve" || operation === "intersect");
  if (stopsAt(result, count)) return !first && status === countOnly(result, count).status;
  if (!first || itemsIn(groups) !== count || groups.some((group) => group.items.length === 0))
    return false;
  if (operation !== "solve")
    return status === "found" && first.begin === 0 && first.end === poll.catalog.items.length;
  return status === "optimal" && groups.every((group) => isLevel(poll.catalog, group));
}

/** Throws `Malformed` unless it has the form of an answer to its operation. */
export function checkForm(poll: Poll, result: Result): void {
  check(answers(poll, result), MISFIT);
}

/** Throws `Malformed` if it has an item that this party rejected, and the question allows none. */
export function checkAgainst(poll: Poll, result: Result, party: number, marks: Marks): void {
  const { quorum, prefer, required } = poll.question;
  const lenient = quorum > 0 || (prefer === "most" && result.operation === "solve");
  if (lenient && !required.includes(party)) return;
  check(
    result.count <= marks.filter((mark) => mark !== NO).length &&
      result.groups.every((group) => group.items.every((item) => marks[item] !== NO)),
    "it has something that you did not accept",
  );
}
