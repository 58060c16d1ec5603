// Painting a rectangle of the grid with a mouse, a pen or a finger.
import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

export interface Spot {
  readonly row: number;
  readonly column: number;
}

export interface Stroke {
  readonly from: Spot;
  readonly to: Spot;
}

const HOLD_MILLISECONDS = 250;

export function spotOf(target: EventTarget | null): Spot | undefined {
  const cell = target instanceof Element ? target.closest<HTMLElement>("[data-row]") : null;
  return cell ? { row: Number(cell.dataset.row), column: Number(cell.dataset.column) } : undefined;
}

export function covers({ from, to }: Stroke, { row, column }: Spot): boolean {
  return (
    (row - from.row) * (row - to.row) <= 0 && (column - from.column) * (column - to.column) <= 0
  );
}

/** The stroke that is under way. A finger scrolls, unless it first rests or moves sideways. */
export function useStroke(
  grid: RefObject<HTMLElement | null>,
  onDone: (stroke: Stroke) => void,
): Stroke | undefined {
  const [shown, setShown] = useState<Stroke>();
  const done = useRef(onDone);
  done.current = onDone;
  useLayoutEffect(() => {
    let stroke: Stroke | undefined;
    let painting = false;
    let timer = 0;
    const paint = (): void => {
      painting = true;
      setShown(stroke);
    };
    const end = (): void => {
      clearTimeout(timer);
      stroke = undefined;
      painting = false;
      setShown(undefined);
    };
    const down = (event: PointerEvent): void => {
      end();
      const from = spotOf(event.target);
      if (!from || event.button !== 0 || !event.isPrimary) return;
      stroke = { from, to: from };
      if (event.pointerType === "touch") timer = setTimeout(paint, HOLD_MILLISECONDS);
      else paint();
    };
    const move = (event: PointerEvent): void => {
      const to = stroke && spotOf(document.elementFromPoint(event.clientX, event.clientY));
      if (!stroke || !to || (!painting && to.column === stroke.from.column)) return;
      stroke = { from: stroke.from, to };
      paint();
    };
    const up = (): void => {
      if (stroke) done.current(stroke);
      end();
    };
    const holdStill = (event: Event): void => {
      if (painting && event.cancelable) event.preventDefault();
    };
    const leaving = new AbortController();
    const options = { signal: leaving.signal, passive: false };
    grid.current?.addEventListener("pointerdown", down, options);
    grid.current?.addEventListener("touchmove", holdStill, options);
    grid.current?.addEventListener("contextmenu", holdStill, options);
    addEventListener("pointermove", move, options);
    addEventListener("pointerup", up, options);
    addEventListener("pointercancel", end, options);
    return () => {
      clearTimeout(timer);
      leaving.abort();
    };
  }, [grid]);
  return shown;
}
