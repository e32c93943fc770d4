// Keeps each buffer's modes as the rules for its page say.

import {
  endsWithin,
  hooks,
  interceptRequests,
  isWebBuffer,
  listBuffers,
  modes,
  pages,
  setting,
  shellHooks,
  type WebBuffer,
  webHooks,
} from "keel/core";
import { changeModes } from "../../workbench/mode-picker/index";
import { changesModes, formatRule, matchingRules, type Rule } from "./rule";
import { allRules } from "./store";

/** A mode of the user's own may wait for a page that answers nothing until its navigation goes on. */
const setUpLimitMs = 1500;

interface Ruled {
  /** The rules in force, as text. While they stay the same, modes that the user changes stay changed. */
  readonly key: string;
  readonly named: readonly string[];
  /** The modes from before the first rule. */
  readonly before: readonly string[];
  /** The URL for which the user chose the modes, whatever its rules. */
  readonly chosenFor?: string;
}

const states = new WeakMap<WebBuffer, Ruled>();
/** Where each buffer is going, while its modes change for that. */
const destinations = new WeakMap<WebBuffer, string>();
let intercepting: ReturnType<typeof interceptRequests> | undefined;

/** Rules leave alone, unless they name them, the keyscheme and the modes that are Keel's own machinery. */
export function isRemembered(name: string): boolean {
  const mode = modes.find(name);
  if (setting("autoRulesIgnore").includes(name)) return false;
  return !!mode && mode.label !== false && !mode.keyscheme && !pages.list().some((page) => page.modes?.includes(name));
}

function rulesFor(buffer: WebBuffer, url: string): Rule[] {
  // A rule that only names a container must not hide a less specific one's modes.
  const rules = allRules().filter((rule) => !rule.container || changesModes(rule));
  const parsed = rules.length > 0 && URL.parse(url);
  const matching = parsed ? matchingRules(rules, parsed) : [];
  return buffer.setting("applyAllAutoRules") ? matching : matching.slice(-1);
}

const keyOf = (rules: readonly Rule[]): string => rules.map(formatRule).join("\n");

function modesUnder(before: readonly string[], { include = [], exclude = [], exact }: Rule): string[] {
  const groups = include.flatMap((name) => modes.find(name)?.group ?? []);
  const stays = (name: string): boolean =>
    !exclude.includes(name) && !(exact && isRemembered(name)) && !groups.includes(modes.find(name)?.group ?? "");
  return [...before.filter(stays), ...include];
}

/** Gives a buffer the modes for a URL. Resolves when they are set up; gives nothing if the rules are the same. */
export function applyRules(buffer: WebBuffer, url: string): Promise<void> | undefined {
  const rules = rulesFor(buffer, url);
  const state = states.get(buffer);
  const key = keyOf(rules);
  if (state?.chosenFor ? state.chosenFor === url : key === (state?.key ?? "")) return undefined;
  const before = state?.before ?? buffer.modes.toReversed();
  const named = [
    ...(state?.named ?? []),
    ...rules.flatMap(({ include = [], exclude = [] }) => [...include, ...exclude]),
  ];
  const isManaged = (name: string): boolean => isRemembered(name) || named.includes(name);
  const wanted = rules.reduce<readonly string[]>(modesUnder, before).filter(isManaged);
  if (rules.length > 0) states.set(buffer, { key, named, before });
  else states.delete(buffer);
  destinations.set(buffer, url);
  const unwanted = buffer.modes.filter((name) => isManaged(name) && !wanted.includes(name));
  return changeModes(buffer, wanted, unwanted).finally(() => destinations.delete(buffer));
}

/** The modes that a buffer has when no rule applies. */
export const unruledModes = (buffer: WebBuffer): readonly string[] => states.get(buffer)?.before ?? buffer.modes;

/** Takes the buffer's present modes as those of its page's rule, and `before` as what leaving the page restores. */
export function adoptModes(buffer: WebBuffer, before: readonly string[], chosenFor?: string): void {
  const key = keyOf(rulesFor(buffer, buffer.url));
  if (key || chosenFor) states.set(buffer, { key, named: states.get(buffer)?.named ?? [], before, chosenFor });
  else states.delete(buffer);
}

/** Links and redirects can be caught only by intercepting, which costs time, so that is done only if there are rules. */
export async function watchNavigations(): Promise<void> {
  if (allRules().length === 0) {
    const stopping = intercepting;
    intercepting = undefined;
    return (await stopping)?.();
  }
  intercepting ??= interceptRequests({
    types: ["Document"],
    lasting: true,
    async handle(request, buffer) {
      const change = request.isNavigation && applyRules(buffer, request.url);
      if (change) await endsWithin(change, setUpLimitMs);
      return request;
    },
  });
  await intercepting;
}

webHooks.beforeLoad.on("auto-rules", async (url, buffer) => {
  const shell = buffer.frame?.shell;
  await Promise.all([watchNavigations(), applyRules(buffer, url)]);
  // A change of proxy has taken the buffer's page away, and this load with it.
  return shell?.closed && !buffer.deleted ? void (await buffer.load(url)) : url;
});

shellHooks.closed.on("keep where ruled buffers were going", () => {
  for (const buffer of listBuffers().filter(isWebBuffer)) buffer.url = destinations.get(buffer) ?? buffer.url;
});

// For pages that come with no request, as from `pushState` or a service worker.
webHooks.navigated.on("auto-rules", (buffer, { url }) => Promise.all([watchNavigations(), applyRules(buffer, url)]));

// A navigation that became a download, or was stopped, leaves the old page with the modes of the new URL.
webHooks.loaded.on("auto-rules", (buffer) => !destinations.has(buffer) && applyRules(buffer, buffer.url));

// The user may come from editing the file.
hooks.bufferShown.on("auto-rules", (buffer) => isWebBuffer(buffer) && buffer.frame && watchNavigations());

webHooks.popupOpened.on("auto-rules", (buffer, opener) => {
  // What only the opener's rule turned on is for that site, and not for wherever the popup goes on to.
  const state = states.get(opener);
  const before = buffer.modes.filter((name) => !state || state.before.includes(name) || !isRemembered(name));
  if (state) states.set(buffer, { ...state, before, chosenFor: undefined });
  void applyRules(buffer, buffer.url);
  return true;
});
