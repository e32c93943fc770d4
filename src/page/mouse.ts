// The side buttons and the wheel with a modifier count as keys, under their X11 names.

import { type Key, keyName } from "../core/key";

const sideButtons: Record<number, string> = { 3: "button8", 4: "button9" };
/** A touchpad sends many small wheel events, which add up to a key at this many pixels. */
const notch = 50;

const keyFor = (event: MouseEvent, base: string): Key => ({
  name: keyName({ control: event.ctrlKey, meta: event.altKey, super: event.metaKey, shift: event.shiftKey, base }),
});
const isModified = (event: MouseEvent | KeyboardEvent): boolean => event.ctrlKey || event.altKey || event.metaKey;

export class MouseKeys {
  #turned = 0;

  constructor(
    private readonly wants: (key: Key) => boolean,
    private readonly forward: (key: Key) => void,
  ) {}

  listen(): void {
    for (const type of [
      "pointerdown",
      "mousedown",
      "pointerup",
      "mouseup",
      "auxclick",
      "keydown",
      "keyup",
      "mousemove",
    ])
      addEventListener(type, this, true);
  }

  handleEvent(event: MouseEvent | KeyboardEvent): void {
    if (!event.isTrusted) return;
    if (event instanceof WheelEvent) return this.#onWheel(event);
    // A wheel listener that may cancel makes all scrolling wait for the page, so it is there only with a modifier down.
    if (isModified(event)) addEventListener("wheel", this, { passive: false });
    else removeEventListener("wheel", this);
    if (event instanceof MouseEvent) this.#onButton(event);
  }

  #onButton(event: MouseEvent): void {
    const base = sideButtons[event.button];
    if (!base || !this.wants(keyFor(event, base))) return;
    // Cancelling a pointer event would suppress the mouse event, whose default action is Chromium's own going back.
    if (!(event instanceof PointerEvent)) event.preventDefault();
    if (event.type === "mouseup") this.forward(keyFor(event, base));
  }

  /** Runs after the page's handlers, so that a map or a drawing keeps its own zoom. */
  #onWheel(event: WheelEvent): void {
    const key = keyFor(event, event.deltaY < 0 ? "button4" : "button5");
    if (event.defaultPrevented || !event.deltaY || !isModified(event) || !this.wants(key)) return;
    event.preventDefault();
    this.#turned = event.deltaY + (this.#turned * event.deltaY > 0 ? this.#turned : 0);
    if (Math.abs(this.#turned) < notch) return;
    this.#turned = 0;
    this.forward(key);
  }
}
