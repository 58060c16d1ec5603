// Reads a list that was pasted. A line that is in any doubt is handed back, and marks nothing.
import type { Ratings } from "../protocol/poll";
import { parseMark } from "./marks";

export interface Pasted {
  readonly marks: Map<number, number>;
  readonly unread: string[];
}

const SEVERAL = -1;

function canonical(text: string): string {
  const plain = text.replace(/[\u200b\ufeff]/g, "").replaceAll("\u00a0", " ");
  return plain.trim().normalize("NFC");
}

// An item matches in another letter case only where no other does.
function finderOf(items: readonly string[]): (text: string) => number | undefined {
  const exact = new Map<string, number>();
  const folded = new Map<string, number>();
  for (const [item, name] of items.entries()) {
    exact.set(name, item);
    const key = name.toLowerCase();
    folded.set(key, folded.has(key) ? SEVERAL : item);
  }
  return (text) => {
    const name = canonical(text);
    // A spreadsheet quotes some cells, and parts an item's columns with tabs.
    const unquoted = /^".*"$/.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name;
    for (const spelling of [name, unquoted, name.replaceAll("\t", ",")]) {
      const item = exact.get(spelling) ?? folded.get(spelling.toLowerCase());
      if (item !== undefined) return item === SEVERAL ? undefined : item;
    }
    return undefined;
  };
}

/** An item alone on its line gets `brush`. */
export function readPasted(
  text: string,
  items: readonly string[],
  brush: number,
  ratings?: Ratings,
): Pasted {
  const find = finderOf(items);
  const answersIn = (line: string): [number, number][] => {
    const readings: [number, number][][] = [];
    // In a ticked table a blank is a no, so a line may end in its separator.
    const whole = /\t\s*$/.test(line) ? undefined : find(line);
    if (whole !== undefined) return [[whole, brush]];
    for (const { index } of [...line.matchAll(/[\t,;]/g)].slice(-2)) {
      const [name, answer] = [line.slice(0, index), line.slice(index + 1)];
      const item = find(name);
      const mark = answer.trim() || line[index] === "\t" ? parseMark(answer, ratings) : undefined;
      if (item !== undefined && mark !== undefined) readings.push([[item, mark]]);
    }
    const listed = line.split(/[,;]/).map(find);
    if (listed.length > 1 && listed.every((item) => item !== undefined))
      readings.push(listed.map((item) => [item, brush]));
    return readings.length === 1 ? (readings[0] ?? []) : [];
  };

  const pasted: Pasted = { marks: new Map(), unread: [] };
  for (const line of text.split(/\r\n?|\n/)) {
    if (canonical(line) === "") continue;
    const answers = answersIn(line);
    const clashes = answers.some(([item, mark]) => (pasted.marks.get(item) ?? mark) !== mark);
    if (answers.length === 0 || clashes) pasted.unread.push(line);
    else for (const [item, mark] of answers) pasted.marks.set(item, mark);
  }
  return pasted;
}
