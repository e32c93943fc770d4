// A tour of chosen links, one after another in one buffer.

import {
  arg,
  type Buffer,
  createWebBuffer,
  currentWebBuffer,
  defineCommand,
  defineMode,
  showBuffer,
  UserError,
  z,
} from "keel/core";
import { pickLinks } from "../hints/index";

const tours = new WeakMap<Buffer, { urls: string[]; at: number }>();

defineMode({
  name: "expedition-mode",
  doc: "Step through the links that start-expedition collected.",
  kind: "web-buffer",
  label: (buffer) => {
    const tour = tours.get(buffer);
    return tour ? `expedition ${tour.at + 1}/${tour.urls.length}` : "expedition";
  },
  keys: {
    "cua vi-normal": { "C-]": "expedition-next", "C-[": "expedition-previous" },
    emacs: { "M-n": "expedition-next", "M-p": "expedition-previous" },
  },
});

defineCommand({
  name: "start-expedition",
  doc: "Mark links, and visit them one after another in a new buffer.",
  mode: "document-mode",
  args: { urls: z.array(z.url()).min(1).optional() },
  run: async ({ urls: given }) => {
    const opener = currentWebBuffer();
    const picked = async (): Promise<string[]> => (await pickLinks("Expedition (capitals mark)")).map(({ url }) => url);
    const urls = [...new Set(given ?? (await picked()))];
    const buffer = createWebBuffer({ url: urls[0], opener, modes: ["expedition-mode"] });
    tours.set(buffer, { urls, at: 0 });
    showBuffer(buffer);
    await buffer.loaded();
  },
});

function step(count: number): Promise<void> {
  const buffer = currentWebBuffer();
  const tour = tours.get(buffer);
  if (!tour) throw new UserError("This buffer has no expedition: run start-expedition");
  const at = Math.max(0, Math.min(tour.at + count, tour.urls.length - 1));
  if (at === tour.at) throw new UserError(`This is the expedition's ${count > 0 ? "last" : "first"} page`);
  tour.at = at;
  return buffer.load(tour.urls[at] ?? "");
}

for (const [name, sign] of [
  ["next", 1],
  ["previous", -1],
] as const) {
  defineCommand({
    name: `expedition-${name}`,
    doc: `Load the expedition's ${name} link.`,
    mode: "expedition-mode",
    args: { count: arg.count() },
    run: ({ count }) => step(sign * count),
  });
}
