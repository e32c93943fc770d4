// The shell page: shows what Bun renders, and reports input.

import { moduleMark } from "../../page/protocol";
import { KeySurface } from "../../page/surface";
import type { ShellApi, ShellCore, View } from "../protocol";
import type { ControlledFrame } from "./controlled-frame";
import { callFrame, createFrame, discardPopup, onFrame, relayLogins } from "./frames";
import { patch } from "./patch";
import { input, listenToInput, showInput } from "./prompt-input";
import { answerRequest } from "./requests";
import { send, sendAny } from "./send";
import { addSlot, byId, placeSlots, removeSlot, slots } from "./slots";

declare const trustedTypes: { createPolicy(name: string, rules: { createHTML(html: string): string }): unknown };

// All markup comes from Bun, where JSX has escaped it.
trustedTypes.createPolicy("default", { createHTML: (html) => html });

const surface = new KeySurface(sendAny);
const api: ShellApi<HTMLElement, ControlledFrame> = {
  send: (type, data) => sendAny(moduleMark + type, data),
  addSlot,
  onFrame,
};
let focused = "shell";

function colourTitleBar(): void {
  byId<HTMLMetaElement>("title-bar").content = getComputedStyle(byId("status")).backgroundColor;
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", colourTitleBar);

function draw({ title, css, layout, parts = {}, slots: places, lines, input: line }: Partial<View>): void {
  if (title !== undefined) document.title = title;
  if (css !== undefined) {
    byId("theme").textContent = css;
    requestAnimationFrame(colourTitleBar);
  }
  if (layout !== undefined) document.body.className = layout;
  for (const [id, markup] of Object.entries(parts)) patch(byId(id), markup);
  if (lines) byId("suggestions").style.setProperty("--lines", `${lines}`);
  if (places) placeSlots(places);
  if (line) showInput(line);
}

async function focus(target: string): Promise<void> {
  focused = target;
  surface.hold();
  // Slots that modules were asked for before this call come first.
  await Promise.allSettled(modules.values());
  const slot = slots.get(target);
  if (slot) slot.focus();
  else if (target === "prompt") input.focus();
  else byId("nowhere").focus();
}

function writeClipboard(text: string): void {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  // Unlike `navigator.clipboard`, this works while a frame has the focus.
  addEventListener("copy", fill, { capture: true, once: true });
  document.execCommand("copy");
}

const core: ShellCore = {
  draw,
  focus,
  settle: (seq, claims) => surface.settle(seq, claims),
  createFrame,
  discardPopup,
  answerRequest,
  relayLogins,
  callFrame,
  removeSlot,
  isHovered: (id) => slots.get(id)?.element.matches(":hover") ?? false,
  writeClipboard,
  readClipboard: () => navigator.clipboard.readText(),
};
const modules = new Map<string, Promise<object>>([["core", Promise.resolve(core)]]);

async function call(url: string, method: string | null, args: unknown[]): Promise<unknown> {
  const loading = modules.get(url) ?? import(url).then((module): object => module.default(api));
  modules.set(url, loading);
  const module = await loading;
  return method && Reflect.apply(Reflect.get(module, method), module, args);
}

addEventListener("focusin", ({ target }) => {
  const place = target === input ? "prompt" : (target as Element).closest(".slot")?.id;
  if (!place || place === focused) return;
  focused = place;
  send("clicked", place);
});

// A press on the window's own parts must not take focus. It acts at once, as the part may be redrawn before release.
addEventListener("mousedown", (event) => {
  const target = event.target as Element;
  if (target === input || target.closest(".slot")) return;
  event.preventDefault();
  const data = target.closest<HTMLElement>("[data-run]")?.dataset;
  const request = event.button === 0 ? data?.run : event.button === 1 ? data?.middleRun : undefined;
  if (!request) return;
  const [command, ...args] = JSON.parse(request);
  send("run", { command, args });
});

// Chromium's own menu and drop handling would reload the shell or navigate it away.
for (const type of ["contextmenu", "dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());

// A frame takes the full screen through the prefixed API, which sends only its own event.
addEventListener("webkitfullscreenchange", () => send("fullscreen", !!document.fullscreenElement));

surface.listen();
listenToInput(surface);

const reportHeight = (): void => send("height", innerHeight);
addEventListener("resize", reportHeight);

function hello(): void {
  reportHeight();
  send("ready", { controlledFrame: "HTMLControlledFrameElement" in window });
}

Object.assign(globalThis, { keel: { call, hello } });
hello();
