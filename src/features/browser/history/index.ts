import { configure, defineMode, defineSetting, hooks, isWebBuffer, pageOf, webHooks, z } from "keel/core";
import { defineBufferState } from "../../workbench/session/index";
import { followNavigation, followTitle } from "./follow";
import { historyHooks } from "./hooks";
import type { HistoryEntry } from "./pages";
import { placeOf } from "./place";

export { historySource, searchHistory } from "./commands";
export { type HistoryEntry, historyHooks };

declare module "keel/core" {
  interface FeatureSettings {
    globalHistory: boolean;
    backtrackToHubs: boolean;
  }
}

defineSetting({
  name: "globalHistory",
  doc: "Whether a new buffer's history starts under the page that it was opened from.",
  schema: z.boolean(),
  default: true,
});

defineSetting({
  name: "backtrackToHubs",
  doc: "Whether visiting a page that lies behind this one goes back to it, and adds nothing to the tree.",
  schema: z.boolean(),
  default: false,
});

defineMode({
  name: "history-mode",
  doc: "Record the pages that this buffer visits, and go back and forward among them.",
  kind: "web-buffer",
  label: false,
  keys: {
    default: {
      "M-left | M-[ | button8 | M-button4": "history-backwards",
      "M-right | M-] | button9 | M-button5": "history-forwards",
      "M-shift-left": "history-backwards-query",
      "M-shift-right": "history-forwards-query",
      "C-M-right": "history-forwards-all-query",
      "C-M-left | C-H": "history-all-query",
    },
    emacs: {
      "C-b": "history-backwards",
      "C-f": "history-forwards-maybe-query",
      "M-b": "history-backwards-query",
      "M-f": "history-forwards-query",
      "C-M-f": "history-forwards-all-query",
      "C-M-b": "history-all-query",
    },
    "vi-normal": {
      H: "history-backwards",
      L: "history-forwards-maybe-query",
      "M-h": "history-backwards-query",
      "M-l": "history-forwards-query",
      "M-L": "history-forwards-all-query",
      "M-H": "history-all-query",
    },
  },
});

configure("web-buffer", { defaultModes: (modes) => [...modes, "history-mode"] });

hooks.bufferCreated.on("history: start under the opener", (buffer) => {
  const { opener } = buffer;
  if (!isWebBuffer(buffer) || !isWebBuffer(opener) || buffer.nosave || opener.nosave) return;
  // Help and the like are about the opener, and no step on from it.
  if (!buffer.setting("globalHistory") || (pageOf(buffer.url) && buffer.url !== buffer.setting("newBufferUrl"))) return;
  const [place, origin] = [placeOf(buffer), placeOf(opener)];
  place.recorded = origin.recorded.then(() => {
    place.id ??= origin.id;
  });
});

webHooks.navigated.on("history", (buffer, navigation) => {
  if (buffer.frame && buffer.hasMode("history-mode")) return followNavigation(buffer, buffer.frame, navigation);
  placeOf(buffer).below = true;
  return undefined;
});

webHooks.titleChanged.on("history", (buffer) => buffer.frame && followTitle(buffer, buffer.frame));

webHooks.beforeLoad.on("history: another URL ends a move", (url, buffer) => {
  const place = placeOf(buffer);
  if (place.headings.at(-1)?.url !== url) place.headings = [];
  return url;
});

defineBufferState({
  name: "history",
  schema: z.object({ node: z.number(), below: z.boolean(), forward: z.array(z.tuple([z.number(), z.number()])) }),
  save: (buffer) => {
    const { id, below, forward } = isWebBuffer(buffer) ? placeOf(buffer) : {};
    return id && forward ? { node: id, below: below ?? false, forward: [...forward].slice(-100) } : undefined;
  },
  restore: (buffer, { node, below, forward }) => {
    if (!isWebBuffer(buffer) || buffer.nosave) return;
    const place = Object.assign(placeOf(buffer), { id: node, below });
    for (const [parent, child] of forward) place.forward.set(parent, child);
  },
});
