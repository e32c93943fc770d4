let draw: (() => void) | undefined;
let scheduled = false;

/** Says that something on screen may have changed. Calls in one turn of the event loop cost one drawing. */
export function redraw(): void {
  if (scheduled || !draw) return;
  scheduled = true;
  setImmediate(drawNow);
}

/** Does the drawing that is due, if any. */
export function drawNow(): void {
  if (!scheduled) return;
  scheduled = false;
  draw?.();
}

export function drawWith(drawer: () => void): void {
  draw = drawer;
}
