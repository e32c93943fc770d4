// `keel/page`: for code that runs in Chromium, in a page's isolated world, the shell page or a text view.

import type * as page from "./page/protocol";
import type * as shell from "./shell/protocol";

export { inView, isDrawn, isScrollable, outwards, parentOf, queryAll, scrollToRect, squeeze } from "./page/dom";
export { Overlay, type Shape } from "./page/overlay";
export type { ViewApi } from "./text/protocol";

export type PageApi = page.PageApi<Element>;
export type ShellApi<Frame = HTMLElement> = shell.ShellApi<HTMLElement, Frame>;
