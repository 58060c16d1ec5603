import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Status } from "../client/host";
import { at } from "../protocol/bytes";
import { type Poll, partiesOf } from "../protocol/poll";
import { counted, namesOf } from "./words";

function useOpenIfWide(): boolean {
  return useState(() => matchMedia("(min-width: 62rem)").matches)[0];
}

function People({ poll, status }: { poll: Poll; status: Status }): JSX.Element {
  const parties = partiesOf(poll);
  const { minAnswers, question } = poll;
  const required =
    question.required.length > 0 ? `, including ${namesOf(poll, question.required)}` : "";
  return (
    <section class="card">
      <h2>
        {status.answered} of {parties.length} have answered
      </h2>
      <progress value={status.answered} max={parties.length} aria-label="Answers so far" />
      <details open={useOpenIfWide() && parties.length <= 30}>
        <summary>Who takes part</summary>
        <ul class="people">
          {parties.map((party) => (
            <li key={party.name}>
              <bdi>{party.shown}</bdi>
            </li>
          ))}
        </ul>
        {!status.frozen && !status.result && (
          <p>
            {minAnswers > 0 && minAnswers < parties.length
              ? `The organiser can close the poll once ${minAnswers} have answered${required}.`
              : "There can be a result once all have answered."}
          </p>
        )}
      </details>
    </section>
  );
}

function Privacy({ poll }: { poll: Poll }): JSX.Element {
  const nodes = [...poll.members.keys()].filter(
    (node) => at(poll.members, node).role !== "submitter",
  );
  const helpers = nodes.filter((node) => at(poll.members, node).role === "helper");
  const host = at(poll.members, poll.host).shown;
  return (
    <section class="card">
      <h2>Your answer stays private</h2>
      <p>
        This browser splits it into random-looking shares, one each for{" "}
        {namesOf(poll, poll.holders)}. A share alone says nothing.
      </p>
      <details open={useOpenIfWide()}>
        <summary>Who could learn what</summary>
        <ul>
          <li>
            Those who answer learn the result, and what follows from it. The organiser can ask for{" "}
            {counted(poll.maxRuns, "result")} at most, and a change of answer between two of them
            may show.
          </li>
          <li>
            {nodes.length === 2 ? "" : "Any two of "}
            {namesOf(poll, nodes)} could read your answer by working together.{" "}
            {poll.scheme === "trio"
              ? "Alone, one that does not serve this page can only stop the poll."
              : "Each is trusted to run the program unchanged. One that cheats could falsify the result, or learn about answers."}
          </li>
          <li>
            This page comes from {host}, and you trust it as you do any web page. A dishonest one
            could read or change your answer, or show a false result.
          </li>
          {helpers.length > 0 && (
            <li>
              {namesOf(poll, helpers)} only {helpers.length > 1 ? "help" : "helps"}, but can tell
              how the best result ranks, and often what it is.
            </li>
          )}
          <li>
            Whether and when you answered is no secret. Nobody outside the project has reviewed its
            code.
          </li>
        </ul>
      </details>
    </section>
  );
}

export function About({ poll, status }: { poll: Poll; status: Status }): JSX.Element {
  return (
    <div class="about">
      <People poll={poll} status={status} />
      <Privacy poll={poll} />
    </div>
  );
}
