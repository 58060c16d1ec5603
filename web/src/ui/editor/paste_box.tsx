import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { isNumeric } from "../../answer/marks";
import { readPasted } from "../../answer/paste";
import { NO } from "../../protocol/input";
import type { Poll } from "../../protocol/poll";
import { counted, nounOf } from "../words";
import type { Sheet } from "./sheet";

export function PasteBox({
  poll,
  sheet,
  brush,
}: {
  poll: Poll;
  sheet: Sheet;
  brush: number;
}): JSX.Element {
  const [text, setText] = useState("");
  const [said, setSaid] = useState("");
  const { ratings } = poll.question;
  const apply = (): void => {
    const { marks, unread } = readPasted(text, poll.catalog.items, brush, ratings);
    sheet.apply(marks);
    setText(unread.join("\n"));
    const noes = [...marks.values()].filter((mark) => mark === NO).length;
    setSaid(
      `Marked ${counted(marks.size - noes, nounOf(poll))}${noes > 0 ? `, and said no to ${noes}` : ""}.` +
        (unread.length > 0
          ? ` ${counted(unread.length, "line")} could not be matched, and ${unread.length > 1 ? "are" : "is"} left in the box.`
          : ""),
    );
  };
  const answer = isNumeric(ratings) ? "its number" : ratings ? "yes, maybe or no" : "yes or no";
  return (
    <details class="paste">
      <summary>Paste a list</summary>
      <label>
        One on each line. A comma or a tab may follow, and then {answer}.
        <textarea
          rows={5}
          spellcheck={false}
          placeholder={poll.catalog.items.slice(0, 2).join("\n")}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
      <button type="button" onClick={apply}>
        Mark these
      </button>{" "}
      <span role="status">{said}</span>
    </details>
  );
}
