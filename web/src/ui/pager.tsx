import type { JSX } from "preact";

interface Props {
  page: number;
  pages: number;
  /** What a page is, for the buttons' names. */
  noun: string;
  label: string;
  onPage: (page: number) => void;
}

export function Pager({ page, pages, noun, label, onPage }: Props): JSX.Element {
  // A disabled button would drop the keyboard's place.
  const turn = (to: number, name: string, arrow: string): JSX.Element | false =>
    pages > 1 && (
      <button
        type="button"
        aria-label={`${name} ${noun}`}
        aria-disabled={to < 0 || to >= pages}
        onClick={() => onPage(Math.max(0, Math.min(to, pages - 1)))}
      >
        {arrow}
      </button>
    );
  return (
    <div class="pager">
      {turn(page - 1, "Previous", "‹")}
      <span aria-live="polite">{label}</span>
      {turn(page + 1, "Next", "›")}
    </div>
  );
}
