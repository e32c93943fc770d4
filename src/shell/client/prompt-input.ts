// Bun owns the prompt's text. The input shows it, and hands over whatever would change it.

import type { KeySurface } from "../../page/surface";
import type { InputState } from "../protocol";
import { send } from "./send";
import { byId } from "./slots";

export const input = byId<HTMLInputElement>("prompt-input");
let state: InputState = { text: "", anchor: 0, head: 0, secret: false };
let composing = false;

export function showInput(given = state): void {
  state = given;
  if (composing) return;
  const { text, anchor, head, secret } = state;
  input.type = secret ? "password" : "text";
  if (input.value !== text) input.value = text;
  input.setSelectionRange(Math.min(anchor, head), Math.max(anchor, head), head < anchor ? "backward" : "forward");
  // Setting the selection by script does not bring the caret into view. Measuring costs a layout.
  if (text.length > 20 && input.scrollWidth > input.clientWidth)
    input.scrollLeft = (head / text.length) * input.scrollWidth - input.clientWidth / 2;
}

export function listenToInput(surface: KeySurface): void {
  input.addEventListener("compositionstart", () => {
    composing = true;
  });
  input.addEventListener("compositionend", ({ data }) => {
    composing = false;
    showInput();
    // A dead key's one character is a key like any other, and may go on with a sequence.
    if (data)
      surface.forward(data.trim().length === 1 && data.length === 1 ? { name: data } : { name: "text", text: data });
  });
  input.addEventListener("beforeinput", (event) => {
    if (event.isComposing) return;
    event.preventDefault();
    surface.forward({ name: "text", text: event.data ?? "" });
  });
  input.addEventListener("pointerup", () =>
    setTimeout(() => send("select", { anchor: input.selectionStart ?? 0, head: input.selectionEnd ?? 0 })),
  );
  byId("suggestions").addEventListener(
    "wheel",
    ({ deltaY }) => deltaY !== 0 && surface.forward({ name: deltaY < 0 ? "button4" : "button5" }),
    { passive: true },
  );
}
