import { at } from "../protocol/bytes";
import type { Slots } from "../protocol/poll";
import { DAY, isRepeated, isWholeDays, startOfDay, timeText, wallTime } from "./clock";

const MOST_ROWS = 300;

export interface Week {
  /** The midnight of each day that has a slot. */
  readonly days: readonly number[];
  /** A cell is the item that starts then, on that day. */
  readonly rows: readonly { label: string; cells: readonly (number | undefined)[] }[];
}

interface Placed {
  readonly item: number;
  readonly day: number;
  readonly row: number;
  readonly label: string;
}

function place(slots: Slots, item: number): Placed {
  const wall = wallTime(slots, at(slots.starts, item));
  const day = startOfDay(wall);
  if (isWholeDays(slots, item)) return { item, day, row: -1, label: "All day" };
  const again = isRepeated(slots, at(slots.starts, item));
  const label = timeText(wall - day) + (again ? " again" : "");
  return { item, day, row: 2 * (wall - day) + Number(again), label };
}

function ascending(numbers: Iterable<number>): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/** Nothing if a grid cannot show them: two start together, or a week has too many rows. */
export function weeksOf(slots: Slots): Week[] | undefined {
  const byWeek = new Map<number, Map<string, Placed>>();
  for (const item of slots.starts.keys()) {
    const placed = place(slots, item);
    // 1970 began on a Thursday.
    const monday = Math.floor((placed.day / DAY + 3) / 7);
    const week = byWeek.get(monday) ?? new Map<string, Placed>();
    if (week.has(`${placed.day} ${placed.row}`)) return undefined;
    byWeek.set(monday, week.set(`${placed.day} ${placed.row}`, placed));
  }
  const weeks = [...byWeek]
    .sort(([a], [b]) => a - b)
    .map(([, week]) => {
      const days = ascending([...week.values()].map((each) => each.day));
      const labels = new Map([...week.values()].map((each) => [each.row, each.label]));
      const rows = ascending(labels.keys()).map((row) => ({
        label: labels.get(row) ?? "",
        cells: days.map((day) => week.get(`${day} ${row}`)?.item),
      }));
      return { days, rows };
    });
  return weeks.every((week) => week.rows.length <= MOST_ROWS) ? weeks : undefined;
}
