// Runs in an isolated world of every document, before the page's own scripts.

import { LastWords } from "./last-words";
import { moduleMark, type PageApi, type PageCore, type PageMessages } from "./protocol";
import { KeySurface } from "./surface";
import { isEditable, Offer, takesKeys } from "./widgets";

declare const keelSend: (message: string) => void;

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** A field that gains focus this soon after a click or a key was focused by the user. */
const userFocusMs = 300;
/** Bun sees none of the keys that go to the page, and looks for hangs less often when it hears of no activity. */
const typingEveryMs = 4000;

const sendAny = (type: string, data: unknown): void => keelSend(JSON.stringify([type, data]));

const api: PageApi<Element> = {
  send: (type, data) => sendAny(moduleMark + type, data),
  activeElement() {
    let element = document.activeElement;
    while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
    return element;
  },
  isEditable,
  userElement: () => (place?.isConnected ? place : api.activeElement()),
  enter(element) {
    lastGesture = performance.now();
    window.focus();
    if (api.activeElement() !== element) (api.activeElement() as HTMLElement | null)?.blur?.();
    (element as HTMLElement).focus?.({ preventScroll: true });
    place = element;
    reportField(true);
  },
  frameElement: (frameId) => frameElements.get(frameId)?.deref(),
};
const send: <Type extends keyof PageMessages>(type: Type, data: PageMessages[Type]) => void = sendAny;

let lastGesture = Number.NEGATIVE_INFINITY;
let lastTyping = Number.NEGATIVE_INFINITY;
let reported: string | undefined;
/** The field or widget that the user has entered or typed into. */
let entered: Element | null = null;
let offer: Offer | undefined;
let title = "";
let rootless = false;
let place: Element | undefined;
const frameElements = new Map<string, WeakRef<Element>>();

function reportField(focusMoved: boolean): void {
  const element = api.activeElement();
  const byUser = focusMoved && performance.now() - lastGesture < userFocusMs;
  // An editor may load, and take the focus, some seconds after the click that asked for it.
  if (byUser || (focusMoved && navigator.userActivation.isActive)) entered = element;
  const field = { editing: isEditable(element), entered: element === entered && takesKeys(element) };
  if (JSON.stringify(field) !== reported || (field.editing && byUser)) send("field", { ...field, byUser });
  reported = JSON.stringify(field);
}

function onGesture(event: Event): void {
  if (!event.isTrusted) return;
  lastGesture = performance.now();
  if (
    event instanceof KeyboardEvent &&
    !/^(Control|Alt|Shift|Meta)$/.test(event.key) &&
    entered !== api.activeElement()
  ) {
    entered = api.activeElement();
    reportField(false);
  }
  if (event.type === "keydown" && lastGesture - lastTyping > typingEveryMs) {
    lastTyping = lastGesture;
    send("typing", null);
  }
  if (event.type === "pointerdown") {
    place = event.composedPath().find((target) => target instanceof Element);
    send("pressed", null);
  }
  // A click in the field that already has focus moves none.
  if (event.type === "pointerup") reportField(event.composedPath().includes(api.activeElement() ?? document));
}

function onFocusChange(event: Event): void {
  if (!event.isTrusted) return;
  if (event.target === window) lastWords.watch(event.type === "focus");
  if (event.target === window) reported = undefined;
  // A click focuses the nearest ancestor that can be focused, which says less about where the user is.
  else if (event.type === "focus" && !api.activeElement()?.contains(place ?? null)) place = undefined;
  if (event.type === "focus") reportField(event.target !== window);
  else if (event.target !== window) setTimeout(() => document.hasFocus() && reportField(false));
}

function onCopy(event: Event): void {
  // The clipboard is written once the event is over.
  if (event.isTrusted) setTimeout(() => send("keel:copied", null));
}

const lastWords = new LastWords();
const surface = new KeySurface(lastWords.through(sendAny), () => reportField(false));
const titleWatcher = new MutationObserver(reportTitle);

function reportTitle(): void {
  if (document.head) titleWatcher.observe(document.head, { childList: true, subtree: true, characterData: true });
  if (document.title !== title) send("title", document.title.slice(0, 1000));
  title = document.title;
}

function listen(): void {
  surface.listen();
  lastWords.watch(document.hasFocus());
  for (const type of ["pointerdown", "pointerup", "keydown"]) addEventListener(type, onGesture, true);
  for (const type of ["focus", "blur"]) addEventListener(type, onFocusChange, true);
  for (const type of ["copy", "cut"]) addEventListener(type, onCopy, true);
  if (window === top) addEventListener("DOMContentLoaded", reportTitle, true);
}

function onRootChange(): void {
  listen();
  const now = !document.documentElement;
  if (now !== rootless) send("rootless", now);
  rootless = now;
}

const core: PageCore = {
  settle(seq, claims) {
    surface.settle(seq, claims);
    lastWords.settled();
  },
  expectOffer() {
    offer?.end();
    offer = new Offer(api.activeElement());
  },
  endOffer: () => offer?.end() ?? true,
  sinceGesture: () => performance.now() - lastGesture,
  listen,
};
const modules = new Map<string, object>([["core", core]]);

if (!Object.hasOwn(globalThis, "keel")) {
  Object.defineProperty(globalThis, "keel", {
    value: {
      define(id: string, make: (page: PageApi<Element>) => object): void {
        if (!modules.has(id)) modules.set(id, make(api));
      },
      nameFrame: (frameId: string, element: Element): void => void frameElements.set(frameId, new WeakRef(element)),
      call: (id: string, method: string, args: unknown[]): unknown => (modules.get(id) as Methods)[method]?.(...args),
    },
  });
  listen();
  // `document.open()` removes every listener, and shows itself by replacing the root element.
  new MutationObserver(onRootChange).observe(document, { childList: true });
  // The root is usually parsed in a moment, but a server may hold it back, or the load may be stopped before it.
  if (!document.documentElement) setTimeout(onRootChange, 20);
  if (window === top && document.readyState !== "loading") reportTitle();
  if (document.hasFocus()) surface.announce();
}
