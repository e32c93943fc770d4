import type { ControlledFrame, NewWindowEvent } from "./controlled-frame";
import { interceptLogins, onRequest, recallFocus, relayRequests } from "./requests";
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
  cleanups.get(frame)?.push(interceptLogins(frame, id), recallKeyboard(frame));
}

/** Keys are lost as a document is replaced, and a quick server answers before Bun could move the focus. */
function recallKeyboard(frame: ControlledFrame): () => void {
  const options = { urlPatterns: ["*://*:*/*"], resourceTypes: ["main-frame"], blocking: true };
  const interceptor = frame.request.createWebRequestInterceptor(options);
  const recall = (): void => recallFocus(frame);
  interceptor.addEventListener("beforerequest", recall);
  return () => interceptor.removeEventListener("beforerequest", recall);
}

export function createFrame(id: string, partition: string, source: string, mark: string, popup?: number): void {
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
  frame.addEventListener("consolemessage", (event) => {
    const { message } = event as Event & { message: string };
    if (message.startsWith(mark)) send("lastWords", { frame: id, message: message.slice(mark.length, 1000) });
  });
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
