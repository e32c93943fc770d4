// A controlled frame has no popup blocker of its own.

import {
  currentWebBuffer,
  defineCommand,
  endsWithin,
  type Frame,
  ignore,
  openUrl,
  promptOne,
  UserError,
  type WebBuffer,
  warn,
  webHooks,
} from "keel/core";
import { siteOf } from "../../browser/dialogs/index";
import { decide, decisionOn, originOf } from "./store";

const spanMs = 5000;
/** The most that one page may open within the span, whatever it is allowed. */
const mostPopups = 30;
const keptBlocked = 20;

interface Popups {
  /** For each `window.open` that has not reached the shell yet, whether it used up a gesture. */
  readonly announced: boolean[];
  opened: number[];
  blocked: string[];
}

const popups = new WeakMap<Frame, Popups>();

export function watchPopups(frame: Frame): Promise<unknown> {
  const own: Popups = { announced: [], opened: [], blocked: [] };
  popups.set(frame, own);
  return frame.eachSession((cdp) =>
    cdp.on("Page.windowOpen", ({ userGesture, url }) => {
      if (/^(https?|blob|about):/.test(url)) own.announced.push(userGesture);
    }),
  );
}

/** A click with the middle button or a modifier is not announced, and may have used up the page's activation. */
async function followsGesture(frame: Frame): Promise<boolean> {
  let found = false;
  const asked = [...frame.documents].map(async (document) => {
    if (((await document.sinceGesture().catch(ignore)) ?? spanMs) < spanMs) found = true;
  });
  await endsWithin(Promise.all(asked), 2000);
  return found;
}

webHooks.mayOpenPopup.on("popup blocker", async (url, buffer) => {
  const { frame } = buffer;
  const own = frame && popups.get(frame);
  if (!own) return false;
  const origin = originOf(buffer.url);
  const byUser = own.announced.shift() ?? (await followsGesture(frame));
  const now = performance.now();
  own.opened = own.opened.filter((time) => now - time < spanMs);
  if (own.opened.length < mostPopups && (byUser || (origin && decisionOn(origin, "popups", buffer.nosave)))) {
    own.opened.push(now);
    return true;
  }
  if (own.blocked.length === 0) warn(`Blocked a popup from ${siteOf(buffer.url)}; open-blocked-popup opens it`);
  own.blocked = [url, ...own.blocked.filter((other) => other !== url)].slice(0, keptBlocked);
  return false;
});

webHooks.navigated.on("forget blocked popups", ({ frame }, { sameDocument }) => {
  const own = frame && popups.get(frame);
  if (own && !sameDocument) own.blocked = [];
});

async function openBlocked(buffer: WebBuffer): Promise<void> {
  const items = (buffer.frame && popups.get(buffer.frame)?.blocked) ?? [];
  if (items.length === 0) throw new UserError("No popup of this page was blocked");
  const origin = originOf(buffer.url);
  const allow = (): unknown => origin && decide({ origin, permission: "popups", allowed: true, nosave: buffer.nosave });
  const actions = [{ name: "Always allow this site's popups", run: allow }];
  const url = await promptOne({ label: "Open popup", history: false, sources: [{ name: "Blocked", items, actions }] });
  await openUrl(url, { where: "new" });
}

defineCommand({
  name: "open-blocked-popup",
  doc: "Pick a popup that this page tried to open by itself, and open it.",
  mode: "document-mode",
  run: () => openBlocked(currentWebBuffer()),
});
