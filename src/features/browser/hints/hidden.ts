// What no script can see, and CDP can: other worlds' event listeners, and closed shadow roots.

import { callWithNodes, ignore, type PageDocument } from "keel/core";
import type { NodeInbox } from "./protocol";

const clickEvents = /^(click|mousedown|mouseup|pointerdown|pointerup)$/;
/** Each node costs a call, so a page with thousands of listeners is learnt over several uses. */
const batch = 300;
const objectGroup = "hints";
const known = new WeakMap<PageDocument, Set<number>>();

function handOver({ cdp, contextId }: PageDocument, method: keyof NodeInbox<unknown>, ids: number[]): Promise<void> {
  return ids.length > 0
    ? callWithNodes(cdp, `(...nodes) => keelHints.${method}(nodes)`, ids, contextId)
    : Promise.resolve();
}

/** Tells the page module which elements listen for clicks, once `moduleSent` has put it there. */
export async function revealListeners(document: PageDocument, moduleSent: Promise<unknown>): Promise<void> {
  const { cdp, uniqueContextId } = document;
  const { objectId = "" } = (await cdp.send("Runtime.evaluate", { expression: "document", uniqueContextId })).result;
  const { listeners } = await cdp.send("DOMDebugger.getEventListeners", { objectId, depth: -1, pierce: true });
  cdp.send("Runtime.releaseObject", { objectId }).catch(ignore);
  const told = known.get(document) ?? new Set();
  const ids = listeners.flatMap(({ type, backendNodeId: id }) =>
    id && clickEvents.test(type) && !told.has(id) ? id : [],
  );
  const fresh = [...new Set(ids)].slice(0, batch);
  known.set(document, told.union(new Set(fresh)));
  await moduleSent;
  await handOver(document, "addListening", fresh);
}

/** Gives the page module the closed shadow roots of the elements that it suspects. Resolves to whether there were any. */
export async function revealRoots(document: PageDocument): Promise<boolean> {
  const { cdp, uniqueContextId } = document;
  const expression = "keelHints.takeSuspects()";
  const { objectId = "" } = (await cdp.send("Runtime.evaluate", { expression, uniqueContextId, objectGroup })).result;
  const { result: hosts } = await cdp.send("Runtime.getProperties", { objectId, ownProperties: true });
  const described = await Promise.all(
    hosts.flatMap(({ value }) =>
      value?.subtype === "node" ? cdp.send("DOM.describeNode", { objectId: value.objectId, depth: 0 }) : [],
    ),
  );
  cdp.send("Runtime.releaseObjectGroup", { objectGroup }).catch(ignore);
  const roots = described
    .flatMap(({ node }) => node.shadowRoots ?? [])
    .filter((root) => root.shadowRootType === "closed");
  await handOver(
    document,
    "addRoots",
    roots.map(({ backendNodeId }) => backendNodeId),
  );
  return roots.length > 0;
}
