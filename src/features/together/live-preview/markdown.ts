// Bun's own renderer does not tell which line an element came from, and following the cursor needs that.

import { themeCss } from "keel/core";
import markdownIt, { type StateCore, type Token } from "markdown-it";
import css from "./markdown.css" with { type: "text" };
import { lineAttribute } from "./protocol";

/** As on GitHub, so that a document's links to its own headings work. */
function nameHeading(heading: Token, inline: Token, taken: Set<string>): void {
  const words = (inline.children ?? []).filter(({ type }) => type === "text" || type === "code_inline");
  const title = words.map(({ content }) => content.toLowerCase()).join("");
  const slug = title.replace(/[^\p{L}\p{M}\p{N} _-]/gu, "").replaceAll(" ", "-");
  let id = slug;
  for (let number = 1; taken.has(id); number++) id = `${slug}-${number}`;
  taken.add(id);
  heading.attrSet("id", id);
}

function addCheckbox(item: Token, inline: Token, state: StateCore): void {
  const first = inline.children?.[0];
  const [, mark] = /^\[([ xX])\] /.exec(inline.content) ?? [];
  if (!mark || first?.type !== "text") return;
  const box = new state.Token("html_inline", "", 0);
  box.content = `<input type="checkbox" disabled${mark === " " ? "" : " checked"}>`;
  first.content = first.content.slice(3);
  inline.children?.unshift(box);
  item.attrSet("class", "task");
}

function annotate(state: StateCore): void {
  const ids = new Set<string>();
  for (const [index, token] of state.tokens.entries()) {
    const [next, afterNext] = state.tokens.slice(index + 1, index + 3);
    if (token.map && token.type !== "inline") token.attrSet(lineAttribute, String(token.map[0] + 1));
    if (token.type === "heading_open" && next) nameHeading(token, next, ids);
    if (token.type === "list_item_open" && afterNext?.type === "inline") addCheckbox(token, afterNext, state);
  }
}

const renderer = markdownIt({ html: true, linkify: true });
// Otherwise a file name such as README.md is taken for a host.
renderer.linkify.set({ fuzzyLink: false });
renderer.core.ruler.push("annotate", annotate);

export function renderMarkdown(text: string, title: string): string {
  // Front matter is left out, and its lines still count.
  const body = text.replace(/^---\n[\w-]+:.*?\n---(?=\n|$)/s, (matter) => matter.replace(/[^\n]/g, ""));
  const head = `<meta charset="utf-8"><title>${Bun.escapeHTML(title)}</title><style>${themeCss()}${css}</style>`;
  return `<!doctype html><html><head>${head}</head><body>${renderer.render(body)}</body></html>`;
}
