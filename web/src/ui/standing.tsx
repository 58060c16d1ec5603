import type { JSX } from "preact";
import type { View } from "../client/session";
import { at } from "../protocol/bytes";
import { Move } from "./move";
import { Notice } from "./notice";
import { TROUBLES } from "./troubles";
import { counted, momentText } from "./words";

interface Props {
  view: View;
  privateLink: string;
}

/** Where this person's answer stands: its receipt, or why there is none. */
export function Standing({ view, privateLink }: Props): JSX.Element | null {
  const { poll, sent, status, verdict, oneHolder, dropped } = view;
  const { latest, frozen } = status;
  if (sent) {
    return (
      <Notice tone="good" title="Your answer is in">
        <p>
          {frozen
            ? "The poll is closed, so it can no longer be changed."
            : "You can change it below."}{" "}
          {!verdict && "Come back to this link, in this browser, for the result."}{" "}
          {oneHolder &&
            !verdict &&
            `For now only ${at(poll.members, poll.host).shown} may have it, and will pass it on.`}
        </p>
        <p class="small">
          Sent {momentText(sent.time)}. Receipt <code>{sent.id}</code>
        </p>
        <Move link={privateLink} />
      </Notice>
    );
  }
  if (frozen && !latest) {
    return (
      <Notice tone="warn" title="The poll has closed without your answer">
        <p>Its result is only for those who answered, so ask one of them.</p>
      </Notice>
    );
  }
  if (latest?.stale || dropped) {
    return (
      <Notice tone="warn" title={TROUBLES.changed.title}>
        <p>
          {dropped ? `It has no place for ${counted(dropped, "mark")} of yours. ` : ""}
          {TROUBLES.changed.advice}
        </p>
      </Notice>
    );
  }
  if (!latest?.byKey) return null;
  return (
    <Notice tone="warn" title="There is already an answer in your name">
      <p>
        It came from a key file, on {momentText(latest.time)}.{" "}
        {!frozen && "An answer from here replaces it. "}If it was not you, tell the organiser.
      </p>
    </Notice>
  );
}
