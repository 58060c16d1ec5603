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

/** What has happened to this person's answer behind their back. */
export function Surprises({ view }: { view: View }): JSX.Element {
  const { status, elsewhere, moved } = view;
  return (
    <>
      {elsewhere && status.latest && (
        <Notice tone="warn" title="Is this your own other device?">
          <p>
            Your answer was sent from another browser, on {momentText(status.latest.time)}. If that
            was you, all is well. If not, someone else can read and change your answer, so tell the
            organiser.
          </p>
        </Notice>
      )}
      {moved > 0 && (
        <Notice tone="warn" title="Some times have changed">
          <p>
            The organiser has moved the start or the end of {counted(moved, "time")} that you
            marked. See that your answer still holds.
          </p>
        </Notice>
      )}
    </>
  );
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
          {!verdict &&
            "Come back in this browser for the result. If it may forget you, as in a mail app or a private window, save your private link now."}{" "}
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
  if (frozen && latest?.stale) {
    return (
      <Notice tone="warn" title="The poll was changed after it closed">
        <p>It takes no new answers. Ask the organiser to put it back as it was.</p>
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
