// What a script does in its document with no help from Bun.

import type { RunAt } from "./protocol";

export function when(runAt: RunAt, run: () => void): void {
  // An iframe is the root only while another script is handed its calls.
  const hasRoot = (): boolean => !!document.documentElement && document.documentElement.localName !== "iframe";
  const isReady = (): unknown => (runAt === "document-body" ? document.body : hasRoot());
  if (runAt === "document-end" || runAt === "document-idle") {
    addEventListener("DOMContentLoaded", () => (runAt === "document-end" ? run() : setTimeout(run)), { once: true });
  } else if (isReady()) run();
  else {
    // Scripts count on a root element. The parser lets this run before the page's first script.
    const observer = new MutationObserver(() => {
      if (!isReady()) return;
      observer.disconnect();
      run();
    });
    observer.observe(document, { childList: true, subtree: true });
  }
}

export function addElement(...args: unknown[]): Element {
  const [parent, tag, attributes] = typeof args[0] === "string" ? [undefined, ...args] : args;
  const element = document.createElement(tag as string);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name === "textContent") element.textContent = value;
    else element.setAttribute(name, value);
  }
  const usual = /^(link|meta|script|style)$/.test(tag as string) ? document.head : document.body;
  ((parent as Element | undefined) ?? usual ?? document.documentElement).append(element);
  return element;
}

export function addStyle(css: string): Element {
  const element = addElement("style", { textContent: css }) as HTMLStyleElement;
  if (element.sheet) return element;
  // The page's content security policy refused the element.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  document.adoptedStyleSheets.push(sheet);
  return Object.assign(element, { remove: () => sheet.replaceSync("") });
}

/** Gives a script's window `onurlchange` and the `urlchange` event, for addresses that change with no new document. */
export function watchUrl(own: { onurlchange?: ((event: Event) => void) | null }): void {
  own.onurlchange = null;
  let known = location.href;
  (Reflect.get(window, "navigation") as EventTarget).addEventListener("currententrychange", () => {
    if (location.href === known) return;
    known = location.href;
    const event = Object.assign(new Event("urlchange"), { url: known });
    own.onurlchange?.(event);
    dispatchEvent(event);
  });
}
