// Changes to every process of a page, which may be made while a navigation waits for them.

import { ignore } from "../core/time";
import type { CDPSession, Protocol } from "./browser";
import type { Frame } from "./frame";

/**
 * Waits for a page's answer, unless a navigation holds it back. What was sent takes effect before the next document's
 * first script all the same. A failure only means that the page has gone.
 */
export async function answered(frame: Frame, sent: Promise<unknown>): Promise<void> {
  const answer = sent.catch(ignore);
  if (!frame.navigating && !frame.unresponsive) await answer;
}

/** Calls `change` with `true` for every session, present and future, and with `false` when the result is called. */
export async function changeSessions(
  frame: Frame,
  change: (cdp: CDPSession, on: boolean) => Promise<unknown>,
): Promise<() => Promise<void>> {
  const stop = await frame.eachSession((cdp) => answered(frame, change(cdp, true)));
  return () => {
    stop();
    return answered(frame, Promise.all([...frame.sessions].map((cdp) => change(cdp, false))));
  };
}

/** Runs a script at the start of every later document of a frame, whatever its content security policy says. */
export function addDocumentScript(
  frame: Frame,
  script: Protocol.Page.AddScriptToEvaluateOnNewDocumentRequest,
): Promise<() => Promise<void>> {
  const added = new WeakMap<CDPSession, Promise<{ identifier: string }>>();
  return changeSessions(frame, async (cdp, on) => {
    if (on) return added.set(cdp, cdp.send("Page.addScriptToEvaluateOnNewDocument", script)).get(cdp);
    return added
      .get(cdp)
      ?.then(({ identifier }) => cdp.send("Page.removeScriptToEvaluateOnNewDocument", { identifier }));
  });
}
