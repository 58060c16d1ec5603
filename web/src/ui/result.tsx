import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { zoneText } from "../answer/clock";
import type { View } from "../client/session";
import type { Result } from "../protocol/outcome";
import type { Poll } from "../protocol/poll";
import { Item } from "./item";
import { Notice } from "./notice";
import { Pager } from "./pager";
import { keyWords, momentText, namesOf, outcomeWords } from "./words";

const PAGE = 20;

function Winners({ poll, result }: { poll: Poll; result: Result }): JSX.Element {
  const [page, setPage] = useState(0);
  const rows: { item: number; place: number; key: string }[] = [];
  for (const group of result.groups) {
    const [place, key] = [rows.length + 1, keyWords(poll, result, group)];
    for (const item of group.items) rows.push({ item, place, key });
  }
  const pages = Math.ceil(rows.length / PAGE);
  return (
    <>
      <ul class="winners">
        {rows.slice(page * PAGE, (page + 1) * PAGE).map(({ item, place, key }) => (
          <li key={item}>
            {result.groups.length > 1 && <span class="place">{place}</span>}
            <Item catalog={poll.catalog} item={item} />
            {key && <span class="badge">{key}</span>}
          </li>
        ))}
      </ul>
      {pages > 1 && (
        <Pager
          page={page}
          pages={pages}
          noun="page of the result"
          label={`Page ${page + 1} of ${pages}`}
          onPage={setPage}
        />
      )}
    </>
  );
}

export function ResultCard({ view }: { view: View }): JSX.Element | null {
  const { poll, verdict, sent, status } = view;
  if (!verdict) return null;
  if (verdict.kind === "tampered") {
    return (
      <Notice tone="bad" title="The result failed its check, so it is not shown">
        <p>
          This browser found that {verdict.why}. It was changed on the way, or a server is faulty or
          cheats. Tell the organiser. Your answer is unchanged.
        </p>
      </Notice>
    );
  }
  if (verdict.kind !== "verified") {
    const why =
      verdict.kind === "outdated"
        ? "It is from before the organiser changed the poll."
        : "It was not sealed for this browser. That is right only if it counted an answer that you sent with a key file. If you sent none, tell the organiser.";
    return (
      <Notice tone="warn" title="There is a result, but it cannot be shown here">
        <p>{why}</p>
      </Notice>
    );
  }
  const { result, counted } = verdict;
  const isLatest = counted.id === sent?.id && !status.latest?.stale;
  const signers = poll.scheme === "trio" ? poll.holders : [0];
  return (
    <section class="card result" aria-live="polite">
      <h2>{outcomeWords(poll, result)}</h2>
      <Winners key={result.time} poll={poll} result={result} />
      <p class={isLatest ? "counted" : "counted earlier"}>
        {isLatest
          ? "Your latest answer was counted."
          : `This counted your earlier answer, of ${momentText(counted.time)}, and not your latest. Ask the organiser for a new result.`}
        {result.absent.length > 0 && ` It went ahead without ${namesOf(poll, result.absent)}.`}
      </p>
      <p class="small">
        Worked out {momentText(result.time)}. This browser verified the{" "}
        {signers.length > 1 ? "signatures" : "signature"} of {namesOf(poll, signers)}
        {signers.length > 1 && ", and that they agree"}.{" "}
        {poll.catalog.slots && zoneText(poll.catalog.slots)}
      </p>
    </section>
  );
}
