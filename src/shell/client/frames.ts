import type { ControlledFrame, NewWindowEvent } from "./controlled-frame";
import { relayRequests } from "./requests";
import { send } from "./send";
import { addSlot, slots } from "./slots";

type Setup = (frame: ControlledFrame, id: string) => void;

const setups: Setup[] = [];
const popups = new Map<number, NewWindowEvent["window"]>();
let lastPopup = 0;

export function onFrame(setup: Setup): void {
  setups.push(setup);
  for (const [id, { element }] of slots)
    if (element.localName === "controlledframe") setup(element as ControlledFrame, id);
}

export function createFrame(id: string, partition: string, source: string, popup?: number): void {
  const frame = document.createElement("controlledframe") as ControlledFrame;
  frame.partition = partition;
  if (!popup) frame.src = source;
  frame.addEventListener("newwindow", (event) => {
    const { window, targetUrl, windowOpenDisposition } = event as NewWindowEvent;
    event.preventDefault();
    popups.set(++lastPopup, window);
    send("popup", {
      frame: id,
      popup: lastPopup,
      url: targetUrl,
      background: windowOpenDisposition === "new_background_tab",
    });
  });
  frame.addEventListener("close", () => send("closed", { frame: id }));
  relayRequests(frame, id);
  for (const setup of setups) setup(frame, id);
  addSlot(id, frame, () => frame.focus());
  if (!popup) return;
  popups.get(popup)?.attach(frame);
  popups.delete(popup);
}

export function discardPopup(popup: number): void {
  popups.get(popup)?.discard();
  popups.delete(popup);
}

export function callFrame(id: string, method: string, args: unknown[]): unknown {
  const frame = slots.get(id)?.element;
  return frame && Reflect.apply(Reflect.get(frame, method), frame, args);
}
