// Items as people see them, and search for them.
import { at } from "../protocol/bytes";
import type { Catalog } from "../protocol/poll";
import { slotText } from "./clock";

export function labelOf(catalog: Catalog, item: number): string {
  return catalog.slots ? slotText(catalog.slots, item) : at(catalog.items, item);
}

/** The item's other columns, less those that are blank or that its label has told. */
export function detailsOf(catalog: Catalog, item: number): [heading: string, cell: string][] {
  const details = catalog.columns.map(({ heading, cells }): [string, string] => [
    heading,
    at(cells, item),
  ]);
  if (!catalog.slots) return details.filter(([, cell]) => cell !== "");
  const isTime = ([heading]: [string, string]): boolean => /^(start|end)$/i.test(heading);
  const name = at(catalog.items, item);
  // A name that is itself a time would be in the organiser's zone.
  if (details.filter(isTime).length === 2 && !/\d:\d\d/.test(name)) details.unshift(["", name]);
  return details.filter((detail) => detail[1] !== "" && !isTime(detail));
}

// Unicode does not take these letters apart.
const PLAIN: Record<string, string> = { ø: "o", ł: "l", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe" };

function searchable(text: string): string {
  const parts = text.normalize("NFKD").toLowerCase();
  return parts.replace(/[\p{M}øłđıßæœ]/gu, (letter) => PLAIN[letter] ?? "");
}

const indexes = new WeakMap<Catalog, string[]>();

/** The items that have every word of the query, in any column. */
export function search(catalog: Catalog, query: string): number[] {
  const all = [...catalog.items.keys()];
  const words = searchable(query).split(/\s+/).filter(Boolean);
  if (words.length === 0) return all;
  const index =
    indexes.get(catalog) ??
    all.map((item) =>
      searchable(
        [labelOf(catalog, item), ...detailsOf(catalog, item).map(([, cell]) => cell)].join(" "),
      ),
    );
  indexes.set(catalog, index);
  return all.filter((item) => words.every((word) => at(index, item).includes(word)));
}
