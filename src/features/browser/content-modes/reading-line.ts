import {
  answered,
  arg,
  currentWebBuffer,
  defineCommand,
  defineMode,
  definePageModule,
  defineSetting,
  ignore,
  type WebBuffer,
  z,
} from "keel/core";
import type { ReadingLinePage } from "./protocol";

declare module "keel/core" {
  interface FeatureSettings {
    readingLineHeight: number;
  }
}

defineSetting({
  name: "readingLineHeight",
  doc: "The height of the reading line, which is also how far one step moves it, in pixels.",
  schema: z.number().positive(),
  default: 24,
});

const page = definePageModule<ReadingLinePage>(new URL("./reading-line.page.ts", import.meta.url));
const [up, down] = ["reading-line-cursor-up", "reading-line-cursor-down"];

async function move(buffer: WebBuffer, steps: number): Promise<void> {
  const { top } = buffer.frame ?? {};
  if (top) await page.in(top).move(steps, buffer.setting("readingLineHeight"));
}

defineMode<WebBuffer>({
  name: "reading-line-mode",
  doc: "Lay a band across the page, to keep your place while you read.",
  kind: "web-buffer",
  keys: {
    cua: { "M-up": up, "M-down": down },
    emacs: { "M-p": up, "M-n": down },
    "vi-normal": { K: up, J: down },
  },
  enable: (buffer) =>
    buffer.withFrame(async (frame) => {
      const stop = frame.documentAdded.on(({ isTop }) => isTop && move(buffer, 0).catch(ignore));
      await answered(frame, move(buffer, 0));
      return () => {
        stop();
        return frame.top && answered(frame, page.in(frame.top).hide());
      };
    }),
});

for (const [name, way, sign] of [
  [up, "up", -1],
  [down, "down", 1],
] as const) {
  defineCommand({
    name,
    doc: `Move the reading line ${way}; near the edge, the page scrolls under it.`,
    mode: "reading-line-mode",
    args: { count: arg.count() },
    run: ({ count }) => move(currentWebBuffer(), sign * count),
  });
}
