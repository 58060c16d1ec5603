// The controls that give one mark.
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { formatMark, MAYBE, parseMark, scaleText, topMark, YES } from "../../answer/marks";
import { NO } from "../../protocol/input";
import type { Ratings } from "../../protocol/poll";

interface ChoiceProps<T> {
  label: string;
  options: readonly (readonly [value: T, text: string])[];
  value: T;
  onChoose: (value: T) => void;
}

const MOST_BUTTONS = 6;
const WORDED = [
  [YES, "Yes"],
  [MAYBE, "Maybe"],
  [NO, "No"],
] as const;

export function Choice<T>({ label, options, value, onChoose }: ChoiceProps<T>): JSX.Element {
  const name = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={text} class={/^-?\d/.test(text) ? "yes" : text.toLowerCase()}>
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

function NumberBox({ label, ratings, mark, typed, onType }: NumberProps): JSX.Element {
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

/** Buttons where a scale has few marks, and otherwise a box to type in. */
export function MarkControl(props: NumberProps): JSX.Element {
  const { label, ratings, mark, onType } = props;
  const marks = topMark(ratings) + 1;
  if (marks > MOST_BUTTONS) return <NumberBox {...props} />;
  const numbers = Array.from(
    { length: marks },
    (_, each) => [each, formatMark(each, ratings)] as const,
  );
  const options = ratings.worded ? WORDED : [...numbers, [NO, "No"] as const];
  return (
    <Choice<number>
      label={label}
      options={options}
      value={mark}
      onChoose={(chosen) => onType(formatMark(chosen, ratings))}
    />
  );
}
