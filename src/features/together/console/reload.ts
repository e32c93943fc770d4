import { type CDPSession, changeSessions, detached, ignore, isInside, textHooks, type WebBuffer } from "keel/core";
import { knownProject } from "./project";

/** Chromium's reload asks again only for the document, and would keep a script that its server let it cache. */
const skipCache = (cdp: CDPSession, on: boolean): Promise<unknown> =>
  Promise.all([on && cdp.send("Network.enable"), cdp.send("Network.setCacheDisabled", { cacheDisabled: on })]);

export async function reloadOnSave(page: WebBuffer): Promise<() => Promise<void>> {
  const useCache = await page.withFrame((frame) => changeSessions(frame, skipCache));
  let timer: Timer | undefined;
  const stop = textHooks.afterSave.on(({ file }) => {
    const root = knownProject(page);
    if (!file || !page.live || (root && !isInside(file, root))) return;
    clearTimeout(timer);
    // A server that is down shows as the page's notice.
    timer = detached(() => setTimeout(() => page.reload().catch(ignore), page.setting("reloadOnSaveDelay") * 1000));
  });
  return () => {
    stop();
    clearTimeout(timer);
    return useCache();
  };
}
