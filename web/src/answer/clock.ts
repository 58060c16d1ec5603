// Slots on the viewer's own clock.
import { at } from "../protocol/bytes";
import type { Slots } from "../protocol/poll";

export const DAY = 86400;

function formatter(options: Intl.DateTimeFormatOptions): (seconds: number) => string {
  const format = new Intl.DateTimeFormat(undefined, { ...options, timeZone: "UTC" });
  const made = new Map<number, string>();
  return (seconds) => {
    const text = made.get(seconds) ?? format.format(1000 * seconds);
    made.set(seconds, text);
    return text;
  };
}

/** Each takes a time that `wallTime` gave. */
export const timeText = formatter({ hour: "numeric", minute: "2-digit" });
export const dateText = formatter({
  weekday: "short",
  day: "numeric",
  month: "short",
  year: "numeric",
});
export const weekdayText = formatter({ weekday: "short" });
export const dayText = formatter({ day: "numeric", month: "short" });

export function startOfDay(wall: number): number {
  return Math.floor(wall / DAY) * DAY;
}

/** What the viewer's clock reads then, in seconds since its own 1970. */
export function wallTime(slots: Slots, seconds: number): number {
  return slots.zoned ? seconds - 60 * new Date(1000 * seconds).getTimezoneOffset() : seconds;
}

/** Whether the clock has read this once already, before it was put back. */
export function isRepeated(slots: Slots, seconds: number): boolean {
  const back = wallTime(slots, seconds - DAY) + DAY - wallTime(slots, seconds);
  return back > 0 && wallTime(slots, seconds - back) === wallTime(slots, seconds);
}

export function isWholeDays(slots: Slots, item: number): boolean {
  return [slots.starts, slots.ends].every((times) => wallTime(slots, at(times, item)) % DAY === 0);
}

export function lengthText(seconds: number): string {
  const [size, unit] =
    seconds % DAY === 0 ? [DAY, "day"] : seconds % 3600 === 0 ? [3600, "hour"] : [60, "minute"];
  return `${Math.round(seconds / size)} ${unit}${seconds === size ? "" : "s"}`;
}

export function slotText(slots: Slots, item: number): string {
  const start = wallTime(slots, at(slots.starts, item));
  const end = wallTime(slots, at(slots.ends, item));
  const [first, last] = [dateText(startOfDay(start)), dateText(startOfDay(end - 1))];
  if (isWholeDays(slots, item)) return first === last ? first : `${first} – ${last}`;
  const again = isRepeated(slots, at(slots.starts, item)) ? " (after the clocks go back)" : "";
  const [from, to] = [start, end].map((time) => timeText(time - startOfDay(time)));
  return `${first}, ${from} – ${first === last ? "" : `${last}, `}${to}${again}`;
}

export function zoneText(slots: Slots): string {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll("_", " ");
  return slots.zoned
    ? `Times are in your own zone, ${zone}.`
    : "Times are as the organiser wrote them.";
}
