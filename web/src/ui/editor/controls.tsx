// The controls that give one mark.
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { formatMark, MAYBE, parseMark, scaleText, YES } from "../../answer/marks";
import { NO } from "../../protocol/input";
import type { Ratings } from "../../protocol/poll";

interface ChoiceProps<T> {
  label: string;
  options: readonly (readonly [value: T, text: string])[];
  value: T;
  onChoose: (value: T) => void;
}

export const WORDED = [
  [YES, "Yes"],
  [MAYBE, "Maybe"],
  [NO, "No"],
] as const;

export function Choice<T>({ label, options, value, onChoose }: ChoiceProps<T>): JSX.Element {
  const name = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={text} class={text.toLowerCase()}>
          <input
            type="radio"
            name={name}
            checked={option === value}
            onChange={() => onChoose(option)}
          />
          {text}
        </label>
      ))}
    </div>
  );
}

interface NumberProps {
  label: string;
  ratings: Ratings;
  mark: number;
  /** What was typed, where that differs from how the mark is written. */
  typed?: string;
  onType: (text: string) => void;
}

export function NumberBox({ label, ratings, mark, typed, onType }: NumberProps): JSX.Element {
  const id = useId();
  const wrong = typed !== undefined && parseMark(typed, ratings) === undefined;
  return (
    <span class="number">
      <input
        aria-label={label}
        aria-invalid={wrong}
        aria-describedby={wrong ? id : undefined}
        inputMode={ratings.least < 0 ? "text" : "decimal"}
        autocomplete="off"
        placeholder="no"
        value={typed ?? (mark === NO ? "" : formatMark(mark, ratings))}
        onInput={(event) => onType(event.currentTarget.value)}
      />
      {wrong && <span id={id}>Give a plain number {scaleText(ratings)}</span>}
    </span>
  );
}
