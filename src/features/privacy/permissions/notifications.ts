// A controlled frame is refused notifications without any event. Chromium does honour a permission that is set over
// CDP, so Keel hears of the page's request through a wrapper, and sets the user's answer before the real call.

import {
  addBinding,
  type Browser,
  evaluate,
  type Frame,
  ignore,
  listShells,
  reportError,
  type WebBuffer,
} from "keel/core";
import { decisionOn, decisionsChanged, listDecisions, originOf } from "./store";

const channel = `_${crypto.randomUUID().replaceAll("-", "")}`;

const wrapper = `{
  const ask = globalThis.${channel};
  delete globalThis.${channel};
  if (ask && globalThis.Notification && top === self) {
    Notification.requestPermission = new Proxy(Notification.requestPermission, {
      apply: (request, self, args) => new Promise((resolve) => {
        addEventListener("${channel}", resolve, { once: true });
        ask("");
      }).then(() => Reflect.apply(request, self, args)),
    });
  }
}`;

/** Chromium's setting is one for all partitions, and a nosave buffer must not show what the others were allowed. */
const refuser = `if (globalThis.Notification) {
  Object.defineProperty(Notification, "permission", { get: () => "denied" });
  Notification.requestPermission = async (callback) => (callback?.("denied"), "denied");
}`;

const prepared = new WeakMap<Browser, Promise<unknown>>();

function tell({ cdp }: Browser, origin?: string): Promise<unknown> {
  const allowed = origin ? decisionOn(origin, "notifications", false) : undefined;
  const setting = allowed === undefined ? "prompt" : allowed ? "granted" : "denied";
  return cdp.send("Browser.setPermission", { origin, permission: { name: "notifications" }, setting }).catch(ignore);
}

function prepare(browser: Browser): Promise<unknown> {
  const origins = listDecisions().flatMap(({ origin, permission }) => (permission === "notifications" ? [origin] : []));
  return Promise.all([undefined, ...origins].map((origin) => tell(browser, origin)));
}

decisionsChanged.on(
  "tell Chromium",
  (origin, permission) =>
    permission === "notifications" && Promise.all(listShells().map(({ browser }) => tell(browser, origin))),
);

export async function offerNotifications(
  { cdp, shell: { browser }, partition }: Frame,
  buffer: WebBuffer,
): Promise<void> {
  if (partition.startsWith("scheme-")) return;
  if (buffer.nosave) return void (await cdp.send("Page.addScriptToEvaluateOnNewDocument", { source: refuser }));
  // The page can call this as often as it likes, and one answer serves all its calls so far.
  const asking = new Set<number>();
  cdp.on("Runtime.bindingCalled", async ({ name, executionContextId: contextId }) => {
    if (name !== channel || asking.has(contextId)) return;
    asking.add(contextId);
    const { isPermitted } = await import("./requests");
    if (originOf(buffer.url)) await isPermitted(buffer, buffer.url, "notifications").catch(reportError);
    asking.delete(contextId);
    await evaluate(cdp, `dispatchEvent(new Event("${channel}"))`, { contextId }).catch(ignore);
  });
  prepared.set(browser, prepared.get(browser) ?? prepare(browser));
  await Promise.all([
    prepared.get(browser),
    addBinding(cdp, channel),
    cdp.send("Page.addScriptToEvaluateOnNewDocument", { source: wrapper }),
  ]);
}
