import type { JSX } from "preact";
import { detailsOf, labelOf } from "../answer/items";
import type { Catalog } from "../protocol/poll";

export function Item({ catalog, item }: { catalog: Catalog; item: number }): JSX.Element {
  return (
    <span class="item">
      <bdi class="name">{labelOf(catalog, item)}</bdi>
      <span class="details">
        {detailsOf(catalog, item).map(([heading, cell]) => (
          <span key={heading}>
            <bdi class="heading">{heading}</bdi> <bdi>{cell}</bdi>
          </span>
        ))}
      </span>
    </span>
  );
}
