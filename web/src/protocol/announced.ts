// Under pair and shares, the leader seals and signs the result.
import { at, type Bytes, bytesFor, check, FieldReader } from "./bytes";
import type { ExchangeKey } from "./crypto";
import { Message } from "./message";
import {
  type Opening,
  type Result,
  STATUSES,
  toAttendance,
  toGroup,
  toOpening,
  toRequest,
} from "./outcome";
import type { Poll } from "./poll";
import { unseal } from "./sealed";

function placesOf(openings: readonly Opening[]): string {
  return openings.map(({ begin, end, key }) => [begin, end, key]).join();
}

/** `opened` is what the page's host saw opened in the run. */
export async function readAnnounced(
  poll: Poll,
  key: ExchangeKey,
  sealed: Bytes,
  opened: readonly Opening[],
): Promise<Result> {
  const reader = new FieldReader(await unseal(poll, 0, key, sealed));
  const request = toRequest(reader.number(), reader.number());
  const status = at(STATUSES, reader.number());
  const [count, begin, size] = [reader.number(), reader.number(), reader.number()];
  const time = 1000 * reader.number();
  const bits = reader.take(bytesFor(size));
  const details = new Message(reader.done ? new Uint8Array() : reader.bytes());
  const best = { begin, end: begin + size, key: details.number(1) };
  const groups = [
    ...(size > 0 ? [toGroup(poll.catalog, best, bits)] : []),
    ...details
      .messages(2)
      .map((group) => toGroup(poll.catalog, toOpening(group.message(1)), group.bytes(2))),
  ];
  const { top, prefer, planes } = poll.question;
  const opensAll = request.operation === "solve" && (top > 0 || prefer === "most" || planes > 1);
  check(
    (opened.length === 0 && !opensAll) || placesOf(opened) === placesOf(groups),
    "the leader looked at one part of the list, and announced another",
  );
  return { ...request, status, count, groups, time, ...toAttendance(poll, details) };
}
