// Slots are frames and text views. Moving a frame in the DOM destroys its page, so all of them stay in one flat
// container that is never swapped, and are placed with CSS.

import type { View } from "../protocol";

interface Slot {
  readonly element: HTMLElement;
  readonly focus: () => void;
  readonly dispose?: () => void;
}

export const slots = new Map<string, Slot>();
let places: View["slots"] = {};

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

function place(id: string, element: HTMLElement): void {
  const rect = places[id];
  element.classList.toggle("hidden", !rect);
  if (!rect) return;
  element.classList.toggle("headed", rect.headed);
  for (const name of ["x", "y", "width", "height"] as const) element.style.setProperty(`--${name}`, `${rect[name]}`);
}

export function placeSlots(given: View["slots"]): void {
  places = given;
  for (const [id, { element }] of slots) place(id, element);
}

export function addSlot(id: string, element: HTMLElement, focus: () => void, dispose?: () => void): void {
  removeSlot(id);
  element.id = id;
  element.classList.add("slot");
  slots.set(id, { element, focus, dispose });
  place(id, element);
  byId("slots").append(element);
}

export function removeSlot(id: string): void {
  const slot = slots.get(id);
  slots.delete(id);
  slot?.dispose?.();
  slot?.element.remove();
}
