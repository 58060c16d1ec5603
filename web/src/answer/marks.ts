// Marks as people read and write them.
import { at } from "../protocol/bytes";
import { type Marks, NO } from "../protocol/input";
import type { Poll, Ratings, Slots } from "../protocol/poll";

export const MAYBE = 1;
export const YES = 2;

/** Marks, with what they mean, so that they outlast a change of the poll. */
export interface Marked {
  readonly items: readonly string[];
  readonly slots?: Slots | null;
  readonly ratings?: Ratings;
  readonly marks: Marks;
}

export function isNumeric(ratings?: Ratings): ratings is Ratings {
  return ratings !== undefined && !ratings.worded;
}

/** What a plain tick gives. */
export function topMark(ratings?: Ratings): number {
  return ratings ? (ratings.most - ratings.least) / ratings.step : 0;
}

/** A multiple of 10^-places, exactly. */
export function decimal(multiple: bigint | number, places: number): string {
  const value = BigInt(multiple);
  const digits = (value < 0n ? -value : value).toString().padStart(places + 1, "0");
  const point = digits.length - places;
  const text = `${digits.slice(0, point)}.${digits.slice(point)}`.replace(
    /\.0*$|(\.\d*?[1-9])0+$/,
    "$1",
  );
  return value < 0n ? `-${text}` : text;
}

export function formatMark(mark: number, ratings?: Ratings): string {
  if (mark === NO) return "no";
  if (isNumeric(ratings)) return decimal(ratings.least + mark * ratings.step, ratings.places);
  return ratings && mark === MAYBE ? "maybe" : "yes";
}

function parseNumber(text: string, { least, most, step, places }: Ratings): number | undefined {
  const [, sign, whole = "", fraction = ""] = /^([-+−]?)(\d*)(?:[.,](\d*))?$/.exec(text) ?? [];
  const digits = fraction.replace(/0+$/, "");
  if (whole + fraction === "" || digits.length > places) return undefined;
  const signed = sign === "-" || sign === "−" ? -1 : 1;
  const stepsTo = (multiple: string): number | undefined => {
    const value = signed * Number(multiple);
    const fits = value >= least && value <= most && (value - least) % step === 0;
    return fits ? Math.abs((value - least) / step) : undefined;
  };
  // 1,000 is one to some and a thousand to others.
  const grouped = /^[1-9]\d{0,2}$/.test(whole) && fraction.length === 3;
  if (grouped && stepsTo(whole + fraction + "0".repeat(places)) !== undefined) return undefined;
  return stepsTo(`0${whole}${digits.padEnd(places, "0")}`);
}

/** Nothing if the text is no answer to this question. */
export function parseMark(typed: string, ratings?: Ratings): number | undefined {
  const text = typed.trim().toLowerCase();
  if (["", "no", "n", "false"].includes(text)) return NO;
  if (isNumeric(ratings)) return parseNumber(text, ratings);
  if (["yes", "y", "true", "✓", "✔"].includes(text)) return topMark(ratings);
  if (["maybe", "if need be"].includes(text)) return ratings ? MAYBE : 0;
  return undefined;
}

export function scaleText({ least, most, step, places }: Ratings): string {
  const steps = decimal(step, places) === "1" ? "" : `, in steps of ${decimal(step, places)}`;
  return `from ${decimal(least, places)} to ${decimal(most, places)}${steps}`;
}

export function sameMarks(a: Marks, b: Marks): boolean {
  return a.length === b.length && a.every((mark, item) => mark === b[item]);
}

export function countMarked(marks: Marks): number {
  return marks.reduce((count, mark) => count + Number(mark !== NO), 0);
}

export function withMark(marks: Marks, items: Iterable<number>, mark: number): Marks {
  const changed = marks.slice();
  for (const item of items) changed[item] = mark;
  return changed;
}

export function meaningOf({ catalog, question }: Poll): Omit<Marked, "marks"> {
  return { items: catalog.items, slots: catalog.slots, ratings: question.ratings };
}

export interface Carried {
  readonly marks: Marks;
  /** How many marks a change of the poll left no place for. */
  readonly dropped: number;
  /** How many are on slots that kept their names, and not their times. */
  readonly moved: number;
}

function timesOf(slots: Slots | null | undefined, item: number): string {
  return `${slots?.starts[item]} ${slots?.ends[item]}`;
}

export function carryOver(old: Marked | undefined, poll: Poll): Carried {
  const marks = new Int32Array(poll.catalog.items.length).fill(NO);
  if (!old) return { marks, dropped: 0, moved: 0 };
  const places = new Map(poll.catalog.items.map((name, item) => [name, item]));
  let dropped = 0;
  let moved = 0;
  for (const [index, mark] of old.marks.entries()) {
    if (mark === NO) continue;
    const item = places.get(at(old.items, index));
    const kept = parseMark(formatMark(mark, old.ratings), poll.question.ratings);
    if (item === undefined || kept === undefined) {
      dropped++;
    } else {
      marks[item] = kept;
      if (timesOf(old.slots, index) !== timesOf(poll.catalog.slots, item)) moved++;
    }
  }
  return { marks, dropped, moved };
}
