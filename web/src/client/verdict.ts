import type { Answer } from "../protocol/ballot";
import { check, Malformed } from "../protocol/bytes";
import type { Voter } from "../protocol/identity";
import { checkAgainst, type Result } from "../protocol/outcome";
import type { Poll } from "../protocol/poll";
import { readResult, type SealedResult } from "../protocol/result";
import { NotForThisKey } from "../protocol/sealed";
import { Outdated } from "../protocol/statements";

/** What this browser makes of a result. `counted` is this party's ballot in it. */
export type Verdict =
  | { kind: "verified"; result: Result; counted: { id: string; time: number } }
  | { kind: "not-mine" | "outdated" }
  | { kind: "tampered"; why: string };

export async function judge(
  poll: Poll,
  voter: Voter,
  kept: SealedResult,
  sent?: Answer,
): Promise<Verdict> {
  try {
    const result = await readResult(poll, voter.resultKey, kept);
    const party = poll.members.findIndex((member) => member.name === voter.name);
    const counted = result.counted.find((each) => each.party === party);
    check(counted, "it does not say which of your answers it counted");
    if (counted.id === sent?.id) checkAgainst(poll, result, party, sent.marks);
    return { kind: "verified", result, counted };
  } catch (error) {
    if (error instanceof NotForThisKey) return { kind: "not-mine" };
    if (error instanceof Outdated) return { kind: "outdated" };
    return { kind: "tampered", why: error instanceof Malformed ? error.message : "it is damaged" };
  }
}
