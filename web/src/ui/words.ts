// The poll and its result in plain words.
import { decimal, isNumeric, scaleText } from "../answer/marks";
import { at } from "../protocol/bytes";
import type { Group, Result } from "../protocol/outcome";
import { type Poll, partiesOf } from "../protocol/poll";

export function listOf(names: readonly string[], most = 8): string {
  const shown =
    names.length > most
      ? [...names.slice(0, most - 1), `${names.length - most + 1} others`]
      : names;
  return new Intl.ListFormat("en-GB").format(shown);
}

export function namesOf(poll: Poll, members: readonly number[]): string {
  return listOf(members.map((member) => at(poll.members, member).shown));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function momentText(milliseconds: number): string {
  return new Date(milliseconds).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
}

export function nounOf(poll: Poll): string {
  return poll.catalog.slots ? "time" : "option";
}

/** Whom an item must suit. */
export function whomOf(poll: Poll, solves: boolean): string {
  const { quorum, prefer, required } = poll.question;
  const most = solves && prefer === "most";
  if (quorum === 0 && !most) return poll.minAnswers > 0 ? "everyone who answers" : "everyone";
  const least = `at least ${quorum} of the ${partiesOf(poll).length} people`;
  const whom = most ? `the most people${quorum > 1 ? ` (${least})` : ""}` : least;
  return required.length > 0 ? `${whom}, including ${namesOf(poll, required)}` : whom;
}

function scoreWords(poll: Poll): string {
  const { ranking, score, slots } = poll.catalog;
  if (ranking === "model") return "the best value of the objective";
  if (ranking !== "order") return `the ${ranking} “${score}”`;
  const inOrder = slots?.starts.every((start, item) => start >= (slots.starts[item - 1] ?? start));
  return inOrder ? "the earliest" : "the one nearest the top of the list";
}

function solveWords(poll: Poll): string {
  const { top, prefer, ratings } = poll.question;
  const noun = nounOf(poll);
  const what = top > 1 ? `the best ${top} ${noun}s that suit` : `the best ${noun} that suits`;
  const finds = `This poll finds ${what} ${whomOf(poll, true)}.`;
  const score = scoreWords(poll);
  if (prefer === "score") return `${finds} Best means ${score}.`;
  if (!ratings) return `${finds} A tie goes to ${score}.`;
  const total = ratings.worded
    ? "total, where a yes counts 2 and a maybe 1"
    : `total of everyone’s “${ratings.column}”`;
  const way = prefer === "lowest-total" ? "lowest" : "highest";
  return `${finds} Best means the ${way} ${total}. A tie goes to ${score}.`;
}

export function questionWords(poll: Poll): string {
  const { operations } = poll.question;
  const suit = `${nounOf(poll)}s that suit ${whomOf(poll, false)}`;
  const other = operations.includes("intersect") ? `list all the ${suit}` : `count the ${suit}`;
  if (!operations.includes("solve")) return `This poll will ${other}.`;
  const also = operations.some((each) => each !== "solve")
    ? ` The organiser may also ${other}.`
    : "";
  return solveWords(poll) + also;
}

/** Whether this party's no rules an item out. */
export function hasVeto(poll: Poll, name: string): boolean {
  const { quorum, prefer, required } = poll.question;
  return (
    (quorum === 0 && prefer !== "most") ||
    required.some((party) => poll.members[party]?.name === name)
  );
}

export function taskWords(poll: Poll, veto: boolean): string {
  const { ratings } = poll.question;
  const noun = nounOf(poll);
  const task = isNumeric(ratings)
    ? `Give each ${noun} that you can accept its “${ratings.column}”, ${scaleText(ratings)}.`
    : `${ratings ? "Say yes or maybe to each" : "Mark every"} ${noun} that you can accept.`;
  return `${task} The rest count as no${veto ? ", which rules them out for everyone" : ""}.`;
}

/** How many accept a group, or its total. Empty where only the score ranks. */
export function keyWords(poll: Poll, result: Result, group: Group): string {
  const { prefer, ratings } = poll.question;
  if (result.operation !== "solve") return "";
  const answered = partiesOf(poll).length - result.absent.length;
  if (!ratings) return prefer === "most" ? `Suits ${group.key} of ${answered}` : "";
  const total = BigInt(ratings.base) * BigInt(answered) + BigInt(ratings.unit) * BigInt(group.key);
  return `Total ${decimal(total, ratings.places)}`;
}

export function outcomeWords(poll: Poll, result: Result): string {
  const noun = nounOf(poll);
  const { status, count, operation, threshold } = result;
  if (status === "optimal") return count === 1 ? `The best ${noun}` : `The best ${noun}s`;
  const nobody =
    operation === "solve" && poll.question.prefer === "most" && poll.question.quorum < 2;
  const whom = whomOf(poll, false).replace("who answers", "who answered");
  if (status === "infeasible")
    return `No ${noun} suits ${nobody ? namesOf(poll, poll.question.required) || "anyone" : whom}`;
  const found = `${counted(count, noun)} ${count === 1 ? "suits" : "suit"} ${whom}`;
  return status === "found" ? found : `${found}, and it takes ${threshold} to list them`;
}
