// `keel/page`: for code that runs in Chromium, in a page's isolated world, the shell page or a text view.

export { inView, isDrawn, isScrollable, outwards, parentOf, queryAll, scrollToRect, squeeze } from "./page/dom";
export { Overlay, type Shape } from "./page/overlay";
export type { PageApi } from "./page/protocol";
export type { ShellApi } from "./shell/protocol";
export type { ViewApi } from "./text/protocol";
