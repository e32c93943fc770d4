import { type DefaultTreeAdapterTypes, parse } from "parse5";
import { lineAttribute } from "./protocol";

function* elementsOf(parent: DefaultTreeAdapterTypes.ParentNode): Generator<DefaultTreeAdapterTypes.Element> {
  for (const child of parent.childNodes) {
    if (!("tagName" in child)) continue;
    yield child;
    yield* elementsOf(child);
  }
}

/** The text as it was typed, with each start tag of the body given its line, and whether it has scripts. */
export function markLines(text: string): { html: string; scripted: boolean } {
  const lines = new Map<number, number>();
  let scripted = false;
  for (const { tagName, attrs, sourceCodeLocation } of elementsOf(parse(text, { sourceCodeLocationInfo: true }))) {
    const tag = sourceCodeLocation?.startTag;
    scripted ||= tagName === "script" || attrs.some(({ name }) => name === "onload");
    // A stylesheet whose tag changed with every new line above it would be loaded again.
    if (!tag || /^(html|head|link|meta|style|script|title|base)$/.test(tagName)) continue;
    lines.set(tag.startOffset + text.slice(tag.startOffset, tag.endOffset).search(/[\s/>]/), tag.startLine);
  }
  let html = "";
  let copied = 0;
  for (const [offset, line] of [...lines].sort(([a], [b]) => a - b)) {
    html += `${text.slice(copied, offset)} ${lineAttribute}="${line}"`;
    copied = offset;
  }
  return { html: html + text.slice(copied), scripted };
}
