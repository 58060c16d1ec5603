// An answer as the bits that the nodes compute on, and as shares of those.
import { at, type Bytes, bitAt, bytesFor, check, concat, xor } from "./bytes";
import { type Coins, crypt } from "./crypto";
import { itemAt, type Poll } from "./poll";

/** For each item, in the catalog's order: NO, or its rating in steps above the scale's least. */
export type Marks = Int32Array;
export const NO = -1;

function planeStart(poll: Poll, plane: number): number {
  return Math.ceil(poll.catalog.items.length / 64) * 64 * plane;
}

function inputBytes(poll: Poll): number {
  return bytesFor(planeStart(poll, poll.question.planes - 1) + poll.catalog.items.length);
}

export function toInput(poll: Poll, marks: Marks): Bytes {
  const { ratings } = poll.question;
  const input = new Uint8Array(inputBytes(poll));
  for (let rank = 0; rank < poll.catalog.items.length; rank++) {
    const mark = at(marks, itemAt(poll.catalog, rank));
    if (mark === NO) continue;
    const units = ratings ? (ratings.least + mark * ratings.step - ratings.base) / ratings.unit : 0;
    for (let bits = 2 * units + 1, plane = 0; bits > 0; bits >>>= 1, plane++) {
      const bit = planeStart(poll, plane) + rank;
      input[bit >> 3] = at(input, bit >> 3) | ((bits & 1) << (bit & 7));
    }
  }
  return input;
}

export function fromInput(poll: Poll, input: Bytes): Marks {
  const { ratings, planes } = poll.question;
  check(input.length === inputBytes(poll), "an answer has the wrong size");
  const marks = new Int32Array(poll.catalog.items.length).fill(NO);
  for (let rank = 0; rank < marks.length; rank++) {
    if (!bitAt(input, rank)) continue;
    let units = 0;
    for (let plane = planes - 1; plane > 0; plane--)
      units = 2 * units + Number(bitAt(input, planeStart(poll, plane) + rank));
    marks[itemAt(poll.catalog, rank)] = ratings
      ? (ratings.base + units * ratings.unit - ratings.least) / ratings.step
      : 0;
  }
  return marks;
}

// Each plane takes whole bytes of the stream, and has no bit past the last item.
function asPlanes(poll: Poll, stream: Bytes): Bytes {
  const items = poll.catalog.items.length;
  const size = bytesFor(items);
  const share = new Uint8Array(inputBytes(poll));
  for (let plane = 0; plane < poll.question.planes; plane++) {
    const bytes = stream.slice(plane * size, (plane + 1) * size);
    bytes[size - 1] = at(bytes, size - 1) & (255 >> (8 * size - items));
    share.set(bytes, planeStart(poll, plane) / 8);
  }
  return share;
}

/** Each holder's part. No part alone says anything of the input. */
export async function split(poll: Poll, input: Bytes, coins: Coins): Promise<Bytes[]> {
  const size = poll.question.planes * bytesFor(poll.catalog.items.length);
  const shares: Bytes[] = [];
  let last = input;
  while (shares.length + 1 < poll.holders.length) {
    const seed = poll.seeded ? coins(32) : undefined;
    const mask = asPlanes(poll, seed ? await crypt(seed, new Uint8Array(size)) : coins(size));
    shares.push(seed ?? mask);
    last = xor(last, mask);
  }
  shares.push(last);
  if (shares.length === 2) return shares;
  return shares.map((share, lane) => concat([share, at(shares, (lane + 1) % 3)]));
}
