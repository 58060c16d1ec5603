import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { dateText, dayText, lengthText, slotText, weekdayText, zoneText } from "../../answer/clock";
import { formatMark, isNumeric } from "../../answer/marks";
import type { Week } from "../../answer/weeks";
import { at } from "../../protocol/bytes";
import { NO } from "../../protocol/input";
import type { Slots } from "../../protocol/poll";
import { Pager } from "../pager";
import type { EditorProps } from "./list";
import { covers, type Spot, type Stroke, spotOf, useStroke } from "./stroke";

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};
const GLYPHS: Record<string, string> = { yes: "✓", maybe: "?", no: "" };

interface GridProps extends EditorProps {
  slots: Slots;
}

function lengthOf(slots: Slots, item: number): number {
  return at(slots.ends, item) - at(slots.starts, item);
}

function Table({
  poll,
  sheet,
  brush,
  locked,
  slots,
  week,
  uneven,
}: GridProps & { week: Week; uneven: boolean }): JSX.Element {
  const { ratings } = poll.question;
  const itemAt = ({ row, column }: Spot): number | undefined => week.rows[row]?.cells[column];
  const [cursor, setCursor] = useState<Spot>({
    row: 0,
    column: at(week.rows, 0).cells.findIndex((item) => item !== undefined),
  });
  const grid = useRef<HTMLTableElement>(null);
  const paint = (items: readonly (number | undefined)[], mark: number | undefined): void => {
    if (!locked && mark !== undefined)
      sheet.paint(
        items.filter((item) => item !== undefined),
        mark,
      );
  };
  // Marking what has that mark already clears it.
  const inkFor = (items: readonly (number | undefined)[]): number | undefined =>
    items.every((item) => item === undefined || sheet.marks[item] === brush) ? NO : brush;
  const toggle = (items: readonly (number | undefined)[]): void => paint(items, inkFor(items));
  const itemsIn = (stroke: Stroke): (number | undefined)[] =>
    week.rows.flatMap(({ cells }, row) =>
      cells.filter((_, column) => covers(stroke, { row, column })),
    );
  const stroke = useStroke(grid, (made) => paint(itemsIn(made), inkFor([itemAt(made.from)])));
  const ink = stroke && !locked ? inkFor([itemAt(stroke.from)]) : undefined;

  const onKeyDown = (event: KeyboardEvent): void => {
    const from = spotOf(event.target);
    const step = STEPS[event.key];
    if (!from || !step) return;
    event.preventDefault();
    for (let far = 1; far < Math.max(week.rows.length, week.days.length); far++) {
      const to = { row: from.row + far * step[0], column: from.column + far * step[1] };
      if (itemAt(to) === undefined) continue;
      if (event.shiftKey) paint([itemAt(from), itemAt(to)], brush);
      grid.current
        ?.querySelector<HTMLElement>(`[data-row="${to.row}"][data-column="${to.column}"]`)
        ?.focus();
      return;
    }
  };
  const cell = (item: number, spot: Spot): JSX.Element => {
    const mark = stroke && ink !== undefined && covers(stroke, spot) ? ink : at(sheet.marks, item);
    const text = formatMark(mark, ratings);
    return (
      <button
        type="button"
        class={isNumeric(ratings) && mark !== NO ? "slot yes" : `slot ${text}`}
        data-row={spot.row}
        data-column={spot.column}
        tabIndex={spot.row === cursor.row && spot.column === cursor.column ? 0 : -1}
        aria-label={ratings ? `${slotText(slots, item)}: ${text}` : slotText(slots, item)}
        aria-pressed={mark !== NO}
        aria-disabled={locked}
        title={slotText(slots, item)}
        onFocus={() => setCursor(spot)}
        onKeyDown={onKeyDown}
        // A pointer's click is a stroke. This is a key's, or a screen reader's.
        onClick={(event) => event.detail === 0 && toggle([item])}
      >
        {GLYPHS[text] ?? text}
        {uneven && <small>{lengthText(lengthOf(slots, item))}</small>}
      </button>
    );
  };
  return (
    <table class="grid" ref={grid}>
      <thead>
        <tr>
          <td />
          {week.days.map((day, column) => (
            <th key={day} scope="col">
              <button
                type="button"
                disabled={locked}
                title="Mark or clear the whole day"
                onClick={() => toggle(week.rows.map(({ cells }) => cells[column]))}
              >
                {weekdayText(day)} <small>{dayText(day)}</small>
              </button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {week.rows.map(({ label, cells }, row) => (
          <tr key={label}>
            <th scope="row">{label}</th>
            {cells.map((item, column) => (
              <td key={week.days[column]}>{item !== undefined && cell(item, { row, column })}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Grid(props: GridProps & { weeks: readonly Week[] }): JSX.Element {
  const { slots, weeks, locked } = props;
  const [page, setPage] = useState(0);
  const lengths = useMemo(
    () => [...new Set(slots.starts.map((_, item) => lengthOf(slots, item)))],
    [slots],
  );
  const week = at(weeks, page);
  const dates = [
    ...new Set([at(week.days, 0), at(week.days, week.days.length - 1)].map(dateText)),
  ].join(" – ");
  return (
    <>
      <Pager
        page={page}
        pages={weeks.length}
        noun="week"
        label={weeks.length > 1 ? `Week ${page + 1} of ${weeks.length}: ${dates}` : dates}
        onPage={setPage}
      />
      <Table key={page} {...props} week={week} uneven={lengths.length > 1} />
      <p class="small">
        {lengths.length === 1 && `Each box is ${lengthText(at(lengths, 0))} from that time. `}
        {zoneText(slots)}{" "}
        {!locked && (
          <>
            <span class="for-mouse">
              Click or drag to mark. With keys, use the arrows and Space, or hold Shift.
            </span>
            <span class="for-touch">Tap to mark, or hold and then drag.</span>
          </>
        )}
      </p>
    </>
  );
}
