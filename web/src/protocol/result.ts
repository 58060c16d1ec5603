import { readAnnounced } from "./announced";
import { fromBase64 } from "./bytes";
import type { ExchangeKey } from "./crypto";
import { checkForm, type Opening, type Result } from "./outcome";
import type { Poll } from "./poll";
import { readStatements } from "./statements";

/** A result as the page's host keeps it. */
export interface SealedResult {
  readonly sealed: string;
  readonly opened: readonly Opening[];
}

/** Throws unless the job's nodes left it for this key, and it could be a run's. */
export async function readResult(
  poll: Poll,
  key: ExchangeKey,
  kept: SealedResult,
): Promise<Result> {
  const bytes = fromBase64(kept.sealed);
  const result = await (poll.scheme === "trio"
    ? readStatements(poll, key, bytes)
    : readAnnounced(poll, key, bytes, kept.opened));
  checkForm(poll, result);
  return result;
}
