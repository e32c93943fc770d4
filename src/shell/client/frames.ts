import type { ControlledFrame, NewWindowEvent } from "./controlled-frame";
import { interceptLogins, onRequest, relayRequests } from "./requests";
import { send } from "./send";
import { addSlot, byId, slots } from "./slots";

type Setup = (frame: ControlledFrame, id: string) => unknown;

const setups: Setup[] = [];
/** What the setups of each frame returned. Chromium keeps a removed frame in memory while its APIs have listeners. */
const cleanups = new Map<ControlledFrame, unknown[]>();
const popups = new Map<number, NewWindowEvent["window"]>();
const relaying = new WeakSet<ControlledFrame>();
let lastPopup = 0;

export function onFrame(setup: Setup): void {
  setups.push(setup);
  for (const [frame, list] of cleanups) list.push(setup(frame, frame.id));
}

function release(frame: ControlledFrame): void {
  for (const cleanup of cleanups.get(frame) ?? []) if (typeof cleanup === "function") cleanup();
  cleanups.delete(frame);
}

export function relayLogins(id: string): void {
  const frame = byId<ControlledFrame>(id);
  if (!frame || relaying.has(frame)) return;
  relaying.add(frame);
  cleanups.get(frame)?.push(interceptLogins(frame, id));
}

export function createFrame(id: string, partition: string, source: string, popup?: number): void {
  const frame = document.createElement("controlledframe") as ControlledFrame;
  frame.partition = partition;
  if (!popup) frame.src = source;
  onRequest(frame, "newwindow", (event) => {
    const { window, targetUrl, windowOpenDisposition } = event as NewWindowEvent;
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
  cleanups.set(
    frame,
    setups.map((setup) => setup(frame, id)),
  );
  addSlot(
    id,
    frame,
    () => frame.focus(),
    () => release(frame),
  );
  if (!popup) return;
  // Its first request goes out as it is attached.
  relayLogins(id);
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
