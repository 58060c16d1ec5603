import type { ComponentChildren, JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { labelOf, search } from "../../answer/items";
import { at } from "../../protocol/bytes";
import { NO } from "../../protocol/input";
import type { Poll } from "../../protocol/poll";
import { Item } from "../item";
import { Pager } from "../pager";
import { counted, nounOf } from "../words";
import { MarkControl } from "./controls";
import { PasteBox } from "./paste_box";
import type { Sheet } from "./sheet";

// Only one page is ever in the document, whatever the catalog's size.
const PAGE = 50;

export interface EditorProps {
  poll: Poll;
  sheet: Sheet;
  /** What marking many at once gives. Nothing while its box holds no number. */
  brush: number | undefined;
  locked: boolean;
}

function Row({ poll, sheet, item }: { poll: Poll; sheet: Sheet; item: number }): JSX.Element {
  const { ratings } = poll.question;
  const mark = at(sheet.marks, item);
  const label = labelOf(poll.catalog, item);
  const text = <Item catalog={poll.catalog} item={item} />;
  return (
    <li class={mark === NO ? undefined : "marked"}>
      {!ratings ? (
        <label class="ticked">
          <input
            type="checkbox"
            checked={mark !== NO}
            onChange={() => sheet.paint([item], mark === NO ? 0 : NO)}
          />
          {text}
        </label>
      ) : (
        <div class="rated">
          {text}
          <MarkControl
            label={label}
            ratings={ratings}
            mark={mark}
            typed={sheet.typed.get(item)}
            onType={(typed) => sheet.type(item, typed)}
          />
        </div>
      )}
    </li>
  );
}

export function List({
  poll,
  sheet,
  brush,
  locked,
  brushControl,
}: EditorProps & { brushControl: ComponentChildren }): JSX.Element {
  const [query, setQuery] = useState("");
  // The marks as they were when the filter was set, so that a row does not vanish under the hand.
  const [only, setOnly] = useState<Int32Array>();
  const [wanted, setPage] = useState(0);
  const top = useRef<HTMLDivElement>(null);
  const shown = useMemo(
    () => search(poll.catalog, query).filter((item) => only?.[item] !== NO),
    [poll, query, only],
  );
  const pages = Math.ceil(shown.length / PAGE);
  const page = Math.max(0, Math.min(wanted, pages - 1));
  const rows = shown.slice(page * PAGE, (page + 1) * PAGE);
  const found = counted(shown.length, nounOf(poll));
  const which =
    shown.length < sheet.marks.length ? `these ${shown.length.toLocaleString("en")}` : "all";
  const turn = (to: number): void => {
    setPage(to);
    top.current?.scrollIntoView({ block: "nearest" });
  };
  return (
    <>
      <div class="tools" ref={top}>
        <input
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={query}
          onInput={(event) => {
            setQuery(event.currentTarget.value);
            setPage(0);
          }}
        />
        <label>
          <input
            type="checkbox"
            checked={only !== undefined}
            onChange={() => setOnly(only ? undefined : sheet.marks)}
          />
          Only marked
        </label>
        {!locked && (
          <>
            <button
              type="button"
              disabled={brush === undefined || shown.length === 0}
              onClick={() =>
                sheet.paint(
                  shown.filter((item) => sheet.marks[item] === NO),
                  brush ?? NO,
                )
              }
            >
              Select {which}
            </button>
            <button
              type="button"
              disabled={shown.length === 0}
              onClick={() => sheet.paint(shown, NO)}
            >
              Clear {which}
            </button>
          </>
        )}
      </div>
      <fieldset disabled={locked}>
        {!locked && (
          <div class="extras">
            {brushControl && (
              <details>
                <summary>Choose what “Select” gives</summary>
                {brushControl}
              </details>
            )}
            {brush !== undefined && <PasteBox poll={poll} sheet={sheet} brush={brush} />}
          </div>
        )}
        <ul class="rows">
          {rows.map((item) => (
            <Row key={item} poll={poll} sheet={sheet} item={item} />
          ))}
        </ul>
      </fieldset>
      <Pager
        page={page}
        pages={pages}
        noun="page"
        label={
          pages > 1
            ? `${(page * PAGE + 1).toLocaleString("en")}–${(page * PAGE + rows.length).toLocaleString("en")} of ${found}`
            : found
        }
        onPage={turn}
      />
    </>
  );
}
