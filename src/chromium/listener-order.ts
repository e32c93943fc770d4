// Keel's key listeners come before a page's because they are added first. `document.open()` removes them all, and the
// page can add its own before Keel's are back. Those would see the keys meant for the prompt, and could keep every key
// from Keel. No listener can be put in front of another, so the page's are taken off and put on again behind.

import { ignore } from "../core/time";
import type { CDPSession } from "./browser";

/** A lexical global cannot be listed, so a page cannot find one whose name it cannot guess. */
const requeue = `_${crypto.randomUUID().replaceAll("-", "")}`;

/** Runs in the page's own world, before the page can replace the functions that it keeps. */
export const requeueScript = `const ${requeue} = ((apply, add, remove) => (type, listener, once, passive) => {
  apply(remove, window, [type, listener, true]);
  apply(add, window, [type, listener, { __proto__: null, capture: true, once, passive }]);
})(Reflect.apply, addEventListener, removeEventListener);`;

/** Moves the page's listeners that could come before Keel's to the back. `contextId` is the page's own world. */
export async function requeueListeners(cdp: CDPSession, contextId: number): Promise<void> {
  const objectGroup = crypto.randomUUID();
  const { result } = await cdp.send("Runtime.evaluate", { expression: "window", contextId, objectGroup });
  const { objectId = "" } = result;
  const { listeners } = await cdp.send("DOMDebugger.getEventListeners", { objectId });
  const early = listeners.filter(({ type, useCapture }) => useCapture && /^(key(down|up)|focus|blur)$/.test(type));
  await Promise.allSettled(
    early.map(({ type, originalHandler, once, passive }) =>
      cdp.send("Runtime.callFunctionOn", {
        objectId,
        functionDeclaration: `(a, b, c, d) => ${requeue}(a, b, c, d)`,
        arguments: [{ value: type }, { objectId: originalHandler?.objectId }, { value: once }, { value: passive }],
      }),
    ),
  );
  cdp.send("Runtime.releaseObjectGroup", { objectGroup }).catch(ignore);
}
