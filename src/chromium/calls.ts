// Calls to Chromium that several features make.

import { endsWithin, ignore, valueWithin } from "../core/time";
import type { CDPSession, Protocol } from "./browser";
import type { Frame, PageDocument } from "./frame";

/** An iframe that hangs must not hold up work on the rest of its page. */
const iframeLimitMs = 2000;
const topLimitMs = 10_000;

/** What `work` in a document gives; nothing if it fails, or the document does not answer in time. */
export function fromDocument<T>(document: PageDocument, work: Promise<T>): Promise<T | undefined> {
  return valueWithin(work, document.isTop ? topLimitMs : iframeLimitMs);
}

export function moveMouse({ cdp }: Frame, { x, y }: { x: number; y: number }): Promise<unknown> {
  return cdp.send("Input.dispatchMouseEvent", { x, y, type: "mouseMoved" });
}

/** A real click, at a point of the top document's view. */
export function clickMouse(frame: Frame, { x, y }: { x: number; y: number }): Promise<unknown> {
  const click = { x, y, button: "left", clickCount: 1 } as const;
  return Promise.all([
    moveMouse(frame, click),
    frame.cdp.send("Input.dispatchMouseEvent", { ...click, type: "mousePressed", buttons: 1 }),
    frame.cdp.send("Input.dispatchMouseEvent", { ...click, type: "mouseReleased" }),
  ]);
}

/** Gives input to a document, and resolves to whether that has begun a load of the page. */
export async function startsLoad(
  frame: Frame,
  document: PageDocument | undefined,
  input: () => Promise<unknown>,
): Promise<boolean> {
  const { cdp, targetId } = frame;
  const started = Promise.withResolvers<void>();
  let requested = false;
  const onRequest = ({ frameId, disposition }: Protocol.Page.FrameRequestedNavigationEvent): void => {
    requested ||= frameId === targetId && disposition === "currentTab";
  };
  const onStart = ({ frameId }: { frameId: string }): void => (frameId === targetId ? started.resolve() : undefined);
  cdp.on("Page.frameRequestedNavigation", onRequest).on("Page.frameStartedLoading", onStart);
  try {
    await input();
    // A form is submitted in a later task.
    const later = document?.evaluate("new Promise((resolve) => setTimeout(resolve))").catch(ignore);
    await endsWithin(Promise.race([later, started.promise]), 1000);
    if (requested) await endsWithin(started.promise, 2000);
    return requested;
  } finally {
    cdp.off("Page.frameRequestedNavigation", onRequest).off("Page.frameStartedLoading", onStart);
  }
}

/** Calls a function, given as source, with nodes as its arguments. Those that have gone are left out. */
export async function callWithNodes(
  cdp: CDPSession,
  source: string,
  backendNodeIds: readonly number[],
  executionContextId?: number,
): Promise<void> {
  const objectGroup = crypto.randomUUID();
  const resolved = await Promise.all(
    backendNodeIds.map((backendNodeId) =>
      cdp.send("DOM.resolveNode", { backendNodeId, executionContextId, objectGroup }).catch(ignore),
    ),
  );
  const nodes = resolved.flatMap((node) => (node?.object.objectId ? { objectId: node.object.objectId } : []));
  if (nodes[0])
    await cdp.send("Runtime.callFunctionOn", { ...nodes[0], functionDeclaration: source, arguments: nodes });
  cdp.send("Runtime.releaseObjectGroup", { objectGroup }).catch(ignore);
}

/** Gives pages a global function whose calls come as `Runtime.bindingCalled`: in the world of that name, or in all. */
export function addBinding(cdp: CDPSession, name: string, world?: string): Promise<unknown> {
  return cdp.send("Runtime.addBinding", { name, executionContextName: world });
}

/** What the browser's own process knows of a target; by default of the session's. */
export async function targetInfo(
  cdp: Pick<CDPSession, "send">,
  targetId?: string,
): Promise<Protocol.Target.TargetInfo> {
  return (await cdp.send("Target.getTargetInfo", { targetId })).targetInfo;
}
