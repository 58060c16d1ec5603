import type { ComponentChildren, JSX } from "preact";
import type { Trouble } from "./troubles";

interface Props {
  tone: "bad" | "warn" | "good";
  title: string;
  children?: ComponentChildren;
}

export function Notice({ tone, title, children }: Props): JSX.Element {
  return (
    <section class={`card notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** A whole page, for when the poll cannot be shown. */
export function Stop({ trouble, retry }: { trouble: Trouble; retry?: () => void }): JSX.Element {
  return (
    <main class="stop">
      <div class="card" role="alert">
        <h1>{trouble.title}</h1>
        <p>{trouble.advice}</p>
        {retry && (
          <button type="button" class="primary" onClick={retry}>
            Try again
          </button>
        )}
      </div>
    </main>
  );
}
