import { expect, test } from "bun:test";
import { useDom } from "../../../support/dom";

useDom();
const { boundary, PageText } = await import("../../../../src/features/browser/search/text.page");

// happy-dom lacks these defaults of a browser's style sheet.
document.head.innerHTML = "<style>html { visibility: visible } b, slot { display: inline }</style>";

function blocksOf(markup) {
  document.body.innerHTML = markup;
  return new PageText().text.split(boundary).filter(Boolean);
}

test.each([
  ["<p>one <b>bo</b>ld</p><p>two</p>", ["one bold", "two"]],
  ["<p>shown</p><p style='display: none'>gone</p><p style='visibility: hidden'>unseen</p>", ["shown"]],
  ["<p>text</p><style>p {}</style><textarea>typed</textarea>", ["text"]],
])("search reads %s as %j", (markup, blocks) => {
  expect(blocksOf(markup)).toEqual(blocks);
});

test("search reads a shadow root, with what is slotted into it in its place", () => {
  document.body.innerHTML = "<div>light</div>";
  const root = document.querySelector("div").attachShadow({ mode: "open" });
  root.innerHTML = `before <slot style="display: contents"></slot> after`;
  expect(new PageText().text).toContain("before light after");
});
