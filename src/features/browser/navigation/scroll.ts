import {
  arg,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  definePageModule,
  defineSetting,
  fromDocument,
  type PageDocument,
  type WebBuffer,
  z,
} from "keel/core";
import type { Motion, ScrollPage } from "./protocol";

declare module "keel/core" {
  interface FeatureSettings {
    scrollDistance: number;
    pageScrollRatio: number;
  }
}

defineSetting({
  name: "scrollDistance",
  doc: "How far one step scrolls a page, in pixels.",
  schema: z.number().positive(),
  default: 50,
});
defineSetting({
  name: "pageScrollRatio",
  doc: "How much of the view a screenful scrolls.",
  schema: z.number().positive(),
  default: 0.9,
});

const page = definePageModule<ScrollPage>(new URL("./scroll.page.ts", import.meta.url));
const farthest = 1e8;

/** Scrolls what the user is reading in a buffer: the box around the focus, or else the largest. */
export async function scrollPage(buffer: WebBuffer, motion: Motion): Promise<void> {
  const focused = await buffer.focusedDocument();
  let inner: PageDocument | undefined;
  for (let document: PageDocument | undefined = focused; document; document = await document.parent()) {
    if (await page.in(document).scroll(motion, inner?.frameId)) return;
    inner = document;
  }
  // Nothing around the user scrolls, as on a site that is one large box or iframe.
  const iframes = [...focused.frame.documents].filter(({ isTop }) => !isTop);
  await Promise.all(iframes.map((iframe) => fromDocument(iframe, iframe.parent())));
  for (let document = focused.frame.top; document; ) {
    const frameId = await page.in(document).scrollLargest(
      motion,
      iframes.map(({ frameId }) => frameId),
    );
    const index = iframes.findIndex((iframe) => iframe.frameId === frameId);
    document = index < 0 ? undefined : iframes.splice(index, 1)[0];
  }
}

const scroll = (axis: Motion["axis"], amount: number, unit: Motion["unit"]): Promise<void> =>
  scrollPage(currentWebBuffer(), { axis, amount, unit });
const step =
  (axis: "x" | "y", sign: number) =>
  (count: number): Promise<void> =>
    scroll(axis, sign * count * currentWebBuffer().setting("scrollDistance"), "pixels");
const screenful =
  (sign: number) =>
  (count: number): Promise<void> =>
    scroll("y", sign * count * currentWebBuffer().setting("pageScrollRatio"), "screens");
const end = (sign: number) => (): Promise<void> => scroll("y", sign * farthest, "end");
const endUnlessEditing = (sign: number) => async (): Promise<unknown> => currentWebBuffer().editing || end(sign)();

const commands: [name: string, doc: string, move: (count: number) => Promise<unknown>][] = [
  ["scroll-down", "Scroll a step down.", step("y", 1)],
  ["scroll-up", "Scroll a step up.", step("y", -1)],
  ["scroll-right", "Scroll a step right.", step("x", 1)],
  ["scroll-left", "Scroll a step left.", step("x", -1)],
  ["scroll-page-down", "Scroll a screenful down.", screenful(1)],
  ["scroll-page-up", "Scroll a screenful up.", screenful(-1)],
  ["scroll-to-top", "Scroll to the top.", end(-1)],
  ["scroll-to-bottom", "Scroll to the bottom.", end(1)],
  ["maybe-scroll-to-top", "Scroll to the top, unless a text field has focus.", endUnlessEditing(-1)],
  ["maybe-scroll-to-bottom", "Scroll to the bottom, unless a text field has focus.", endUnlessEditing(1)],
];

for (const [name, doc, move] of commands) {
  defineCommand({
    name,
    doc,
    mode: "document-mode",
    args: { count: arg.count() },
    run: async ({ count }) => void (await move(count)),
  });
}

defineKeys("document-mode", {
  cua: {
    keypaddown: "scroll-down",
    keypadup: "scroll-up",
    keypadleft: "scroll-left",
    keypadright: "scroll-right",
    keypadpagedown: "scroll-page-down",
    keypadpageup: "scroll-page-up",
    "C-up | keypadhome": "scroll-to-top",
    "C-down | keypadend": "scroll-to-bottom",
    home: "maybe-scroll-to-top",
    end: "maybe-scroll-to-bottom",
  },
  emacs: {
    "C-n": "scroll-down",
    "C-p": "scroll-up",
    "C-v": "scroll-page-down",
    "M-v": "scroll-page-up",
    "M-<": "scroll-to-top",
    "M->": "scroll-to-bottom",
  },
  "vi-normal": {
    "j | down": "scroll-down",
    "k | up": "scroll-up",
    "h | left": "scroll-left",
    "l | right": "scroll-right",
    "C-f | space | pagedown": "scroll-page-down",
    "C-b | shift-space | pageup": "scroll-page-up",
    "g g": "scroll-to-top",
    G: "scroll-to-bottom",
  },
});
