// What went wrong, and what the reader can do about it.
import { HostError } from "../client/host";
import { Malformed } from "../protocol/bytes";

export interface Trouble {
  readonly title: string;
  readonly advice: string;
}

export const TROUBLES = {
  "no-link": {
    title: "Open your own link",
    advice: "This poll is by invitation. Open the link that its organiser sent you.",
  },
  "cut-link": {
    title: "This link is incomplete",
    advice:
      "Part of it is missing or was changed. Copy the whole link from your invitation. It ends in /1.",
  },
  "wrong-link": {
    title: "This link is not for this poll",
    advice:
      "It may be mistyped, or be from another poll, or have been replaced. Check it against your invitation, or ask the organiser.",
  },
  "used-link": {
    title: "This link has already been used",
    advice:
      "An answer was sent with it from another browser, and only that one can change it. If that was you, choose “Use another device” there, or open the private link that you saved. If it was not you, tell the organiser at once. Anything that you marked here is kept.",
  },
  insecure: {
    title: "This page needs HTTPS",
    advice:
      "Browsers can encrypt only on a secure page. Ask the organiser for a link that starts with https://.",
  },
  unsupported: {
    title: "This browser lacks the encryption that the page needs",
    advice: "Update it, or open the link in a recent Chrome, Edge, Firefox or Safari.",
  },
  unreachable: {
    title: "The poll’s server cannot be reached",
    advice: "Check your connection. If that is fine, the server is down, so try again later.",
  },
  "holder-away": {
    title: "The poll’s other server is down",
    advice: "It must take its share of your answer too. Try again later, or tell the organiser.",
  },
  busy: { title: "That was too many requests", advice: "Wait a minute, and try again." },
  changed: {
    title: "The organiser has changed the poll",
    advice: "Look over the question and your answer, and send it again.",
  },
} satisfies Record<string, Trouble>;

/** Whether trying again cannot help. */
export function isFinal(error: unknown): boolean {
  return error instanceof HostError && error.code.endsWith("-link");
}

export function troubleOf(error: unknown): Trouble {
  const said = error instanceof Error ? error.message : String(error);
  if (error instanceof HostError) {
    const known: Record<string, Trouble> = TROUBLES;
    const own = Object.hasOwn(known, error.code) ? known[error.code] : undefined;
    return (
      own ?? { title: "The server refused", advice: `Tell the organiser that it said: ${said}.` }
    );
  }
  if (error instanceof Malformed)
    return { title: "The server’s data is not right", advice: `Tell the organiser that ${said}.` };
  if (error instanceof Error && error.name === "NotSupportedError") return TROUBLES.unsupported;
  return { title: "Something went wrong", advice: `Reload the page. The browser said: ${said}` };
}
