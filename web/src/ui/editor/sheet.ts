import { useState } from "preact/hooks";
import { parseMark, withMark } from "../../answer/marks";
import type { Marks } from "../../protocol/input";
import type { Ratings } from "../../protocol/poll";

/** The marks as they are edited. */
export interface Sheet {
  readonly marks: Marks;
  /** Numbers as they were typed, by item. */
  readonly typed: ReadonlyMap<number, string>;
  /** The items whose typed text is no mark. They hold up sending. */
  readonly wrong: readonly number[];
  paint(items: readonly number[], mark: number): void;
  apply(changes: ReadonlyMap<number, number>): void;
  type(item: number, text: string): void;
  readonly undo?: () => void;
}

const MOST_UNDONE = 30;

export function useSheet(marks: Marks, onMarks: (marks: Marks) => void, ratings?: Ratings): Sheet {
  const [texts, setTexts] = useState<ReadonlyMap<number, string>>(new Map());
  const [past, setPast] = useState<readonly Marks[]>([]);
  // A text that reads as another mark was overtaken by an undo, or by another device.
  const typed = new Map(
    [...texts].filter(([item, text]) => (parseMark(text, ratings) ?? marks[item]) === marks[item]),
  );
  const change = (changed: Marks, stays: (item: number) => boolean): void => {
    setTexts(new Map([...typed].filter(([item]) => stays(item))));
    setPast([...past.slice(1 - MOST_UNDONE), marks]);
    onMarks(changed);
  };
  const before = past.at(-1);
  return {
    marks,
    typed,
    wrong: [...typed].flatMap(([item, text]) =>
      parseMark(text, ratings) === undefined ? [item] : [],
    ),
    paint: (items, mark) => change(withMark(marks, items, mark), (item) => !items.includes(item)),
    apply(changes) {
      const changed = marks.slice();
      for (const [item, mark] of changes) changed[item] = mark;
      change(changed, (item) => !changes.has(item));
    },
    type(item, text) {
      const mark = parseMark(text, ratings);
      if (mark !== undefined) change(withMark(marks, [item], mark), () => true);
      setTexts(new Map(typed).set(item, text));
    },
    undo:
      before &&
      (() => {
        setPast(past.slice(0, -1));
        onMarks(before);
      }),
  };
}
