// The modes that take something away from pages.

import {
  addDocumentScript,
  answered,
  changeSessions,
  defineMode,
  interceptRequests,
  type WebBuffer,
  webHooks,
} from "keel/core";

type Release = () => Promise<void>;
type Restriction = (buffer: WebBuffer) => Promise<Release>;

/** Two modes may ask for the same restriction, which then lasts until both are off. */
function shared(impose: Restriction): Restriction {
  const holds = new WeakMap<WebBuffer, { count: number; release: Promise<Release> }>();
  return async (buffer) => {
    const hold = holds.get(buffer) ?? { count: 0, release: impose(buffer) };
    holds.set(buffer, hold);
    hold.count++;
    const release = await hold.release;
    return async () => {
      if (--hold.count > 0) return;
      holds.delete(buffer);
      await release();
    };
  };
}

const noScript = shared((buffer) =>
  buffer.withFrame(
    (frame) =>
      // The buttons of internal pages are Keel's own, and need their script.
      frame.partition !== "scheme-app" &&
      changeSessions(frame, (cdp, value) => cdp.send("Emulation.setScriptExecutionDisabled", { value })),
  ),
);

const noImage = shared((buffer) => interceptRequests({ buffer, types: ["Image"], handle: () => undefined }));

/** Runs in the page's own world, where only an event can reach it later. */
const refuseWebGl = (release: string): string => `{
  let refusing = true;
  addEventListener("${release}", () => { refusing = false });
  const { apply } = Reflect;
  const names = { __proto__: null, webgl: 1, webgl2: 1, "experimental-webgl": 1, webgpu: 1 };
  for (const { prototype } of [HTMLCanvasElement, OffscreenCanvas]) {
    prototype.getContext = new Proxy(prototype.getContext, {
      __proto__: null,
      apply(getContext, canvas, args) {
        if (args.length > 0) args[0] = \`\${args[0]}\`;
        return refusing && names[args[0]] ? null : apply(getContext, canvas, args);
      },
    });
  }
}`;

const noWebGl = shared((buffer) =>
  buffer.withFrame(async (frame) => {
    const release = crypto.randomUUID();
    const remove = await addDocumentScript(frame, { source: refuseWebGl(release), runImmediately: true });
    return async () => {
      const told = [...frame.documents].map((document) => document.evaluate(`dispatchEvent(new Event("${release}"))`));
      await Promise.all([remove(), answered(frame, Promise.all(told))]);
    };
  }),
);

const restrictions: [name: string, doc: string, parts: Restriction[]][] = [
  ["no-script-mode", "Keep pages from running JavaScript.", [noScript]],
  ["no-image-mode", "Keep pages from fetching images.", [noImage]],
  ["no-webgl-mode", "Keep pages from drawing with WebGL or WebGPU.", [noWebGl]],
  ["reduce-bandwidth-mode", "Do without images, JavaScript and WebGL.", [noScript, noImage, noWebGl]],
];

for (const [name, doc, parts] of restrictions) {
  defineMode<WebBuffer>({
    name,
    doc,
    kind: "web-buffer",
    async enable(buffer) {
      const releases = await Promise.all(parts.map((impose) => impose(buffer)));
      return () => Promise.all(releases.map((release) => release()));
    },
  });
}

// A popup starts its page before Keel can reach it. One that may run no script has no use for its opener anyway.
webHooks.popupOpened.on(
  "forbid scripts from the start",
  (buffer) => !buffer.hasMode("no-script-mode") && !buffer.hasMode("reduce-bandwidth-mode"),
);
