import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { labelOf } from "../../answer/items";
import { countMarked } from "../../answer/marks";
import type { View } from "../../client/session";
import { troubleOf } from "../troubles";
import type { Sheet } from "./sheet";

export function SendBar({
  view,
  sheet,
  veto,
  onSend,
}: {
  view: View;
  sheet: Sheet;
  veto: boolean;
  onSend: () => void;
}): JSX.Element {
  const { poll, sent, unsent, sending, refusal, inDoubt } = view;
  const marked = countMarked(sheet.marks);
  const [wrong] = sheet.wrong;
  const done = sent !== undefined && !unsent;
  const action = marked === 0 ? "Send “none suit me”" : sent ? "Send my changes" : "Send my answer";
  const ready = !sending && !done && wrong === undefined;
  // An empty answer takes a second press.
  const [doubted, setDoubted] = useState<Int32Array>();
  const asking = doubted === sheet.marks && ready;
  const press = (): void => (marked > 0 || asking ? onSend() : setDoubted(sheet.marks));
  return (
    <div class={unsent || refusal || wrong !== undefined ? "bar unsent" : "bar"}>
      {refusal && (
        <p role="alert">
          <strong>
            {inDoubt ? "Not confirmed" : "Not sent"}. {troubleOf(refusal).title}.
          </strong>{" "}
          {troubleOf(refusal).advice} Your marks are kept.
          {inDoubt && " They may have arrived, but to be sure, send them again."}
        </p>
      )}
      {wrong !== undefined && (
        <p role="alert">
          Correct the number for <bdi>{labelOf(poll.catalog, wrong)}</bdi> before you send.
        </p>
      )}
      {asking && (
        <p role="alert">
          You have marked nothing{veto && ", so the poll would find nothing for anyone"}. If you
          mean that, press again.
        </p>
      )}
      <span role="status">
        {marked.toLocaleString("en")} of {sheet.marks.length.toLocaleString("en")} marked
        {unsent && <small> · not sent yet</small>}
      </span>
      {sheet.undo && (
        <button type="button" onClick={sheet.undo}>
          Undo
        </button>
      )}
      <button
        type="button"
        class={marked > 0 ? "primary" : undefined}
        disabled={!ready}
        onClick={press}
      >
        {sending ? "Sending…" : done ? "Sent" : action}
      </button>
    </div>
  );
}
