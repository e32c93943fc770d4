// HTML to Markdown. This is not done in the page, as Trusted Types would forbid the libraries to parse there.

import { gfm } from "@joplin/turndown-plugin-gfm";
import { Readability } from "@mozilla/readability";
import { Window } from "happy-dom";
import Turndown from "turndown";
import type { Conversion, Converted } from "./protocol";
import { escapeMarkup, fenced } from "./text";

interface DomElement {
  readonly nodeName: string;
  readonly textContent: string;
  readonly innerHTML: string;
  readonly className: string;
  getAttribute(name: string): string | null;
  setAttribute(name: string, value: string): void;
  removeAttribute(name: string): void;
  querySelectorAll(selector: string): DomElement[];
  replaceWith(text: string): void;
}

/** Such a window runs no script and loads no file unless it is told to. */
const { DOMParser } = new Window({
  settings: { disableJavaScriptFileLoading: true, handleDisabledFileLoadingAsSuccess: true },
});

/** The libraries' types are those of a browser, which code for Bun does not see. */
const parse = (html: string): { body: DomElement } => new DOMParser().parseFromString(html, "text/html") as never;

/** Links must work from a file. Scripts and the bulk of embedded images have no place in a text. */
function resolveLinks(root: DomElement, base: string): void {
  for (const element of root.querySelectorAll("a[href], img[src]")) {
    const name = element.nodeName === "A" ? "href" : "src";
    const url = URL.parse(element.getAttribute(name) ?? "", base);
    if (!url || /^(javascript|data|blob):$/.test(url.protocol)) element.removeAttribute(name);
    else element.setAttribute(name, url.href.replace(/^https:\/\/file\.invalid\//, "file:///"));
  }
}

/** Turndown fences only a `pre` that starts with `code`, and many sites have none. */
function fence(pre: DomElement): string {
  const classes = [pre, ...Array.from(pre.querySelectorAll("code"))].map(({ className }) => className).join(" ");
  return `\n\n${fenced(pre.textContent, /\blang(?:uage)?-([\w+#-]+)/.exec(classes)?.[1])}\n\n`;
}

function toMarkdown(html: string, base: string): string {
  const { body } = parse(`<html><body>${html}</body></html>`);
  resolveLinks(body, base);
  for (const lineBreak of body.querySelectorAll("pre br")) lineBreak.replaceWith("\n");
  const turndown = new Turndown({ headingStyle: "atx", bulletListMarker: "-", hr: "---" });
  const escapeMarks = turndown.escape.bind(turndown);
  turndown.escape = (text) => escapeMarkup(escapeMarks(text));
  return turndown
    .use(gfm)
    .remove(["script", "style", "noscript", "template"])
    .addRule("code", { filter: "pre", replacement: (_, pre) => fence(pre) })
    .turndown(body.innerHTML);
}

export function convert({ html, base, article }: Conversion): Converted {
  if (!article) return { markdown: toMarkdown(html, base) };
  const found = new Readability(parse(html), { keepClasses: true }).parse();
  return { markdown: toMarkdown(found?.content ?? "", base), title: found?.title ?? "", byline: found?.byline ?? "" };
}
