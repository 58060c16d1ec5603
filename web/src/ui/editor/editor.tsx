import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { zoneText } from "../../answer/clock";
import { formatMark, parseMark, topMark } from "../../answer/marks";
import { weeksOf } from "../../answer/weeks";
import type { View } from "../../client/session";
import { type Marks, NO } from "../../protocol/input";
import { hasVeto, taskWords } from "../words";
import { Choice, MarkControl } from "./controls";
import { Grid } from "./grid";
import { List } from "./list";
import { SendBar } from "./send_bar";
import { useSheet } from "./sheet";

const LAYOUTS = [
  [true, "Week"],
  [false, "List"],
] as const;

interface Props {
  view: View;
  name: string;
  onMarks: (marks: Marks) => void;
  onSend: () => void;
}

export function Editor({ view, name, onMarks, onSend }: Props): JSX.Element {
  const { poll, status, sent } = view;
  const { ratings } = poll.question;
  const { slots } = poll.catalog;
  const locked = status.frozen;
  // Once it is closed, what counts is shown, and not later changes.
  const sheet = useSheet(locked && sent ? sent.marks : view.marks, onMarks, ratings);
  const weeks = useMemo(() => (slots ? weeksOf(slots) : undefined), [slots]);
  const [asGrid, setAsGrid] = useState(true);
  const [brushText, setBrushText] = useState(formatMark(topMark(ratings), ratings));
  const brush = parseMark(brushText, ratings);
  const veto = hasVeto(poll, name);
  const props = { poll, sheet, brush, locked };
  const brushControl = (label: string): JSX.Element | false | undefined =>
    ratings &&
    !locked && (
      <div class="brush">
        {label}
        <MarkControl
          label={label}
          ratings={ratings}
          mark={brush ?? NO}
          typed={brushText}
          onType={setBrushText}
        />
      </div>
    );
  return (
    <section class="card editor">
      <h2>{locked && !status.latest ? "Your marks, which were not counted" : "Your answer"}</h2>
      {!locked && <p>{taskWords(poll, veto)}</p>}
      <div class="tools">
        {weeks && asGrid && brushControl("Mark as")}
        {weeks && (
          <Choice<boolean> label="Show as" options={LAYOUTS} value={asGrid} onChoose={setAsGrid} />
        )}
      </div>
      {slots && weeks && asGrid ? (
        <Grid {...props} slots={slots} weeks={weeks} />
      ) : (
        <>
          <List {...props} brushControl={brushControl("Mark as")} />
          {slots && <p class="small">{zoneText(slots)}</p>}
        </>
      )}
      {!locked && <SendBar view={view} sheet={sheet} veto={veto} onSend={onSend} />}
    </section>
  );
}
