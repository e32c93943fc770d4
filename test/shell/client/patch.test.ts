import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { useDom } from "../../support/dom";

useDom();
const { patch } = await import("../../../src/shell/client/patch");

const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(fc.oneof({ maxDepth: 3 }, fc.constantFrom("a", "b &lt;i&gt;"), tie("element")), { maxLength: 4 }),
  element: fc
    .tuple(fc.constantFrom("div", "span"), fc.constantFrom("", ' class="x"', ' class="y"', ' title="t"'), tie("nodes"))
    .map(([tag, attribute, inner]) => `<${tag}${attribute}>${inner.join("")}</${tag}>`),
}));
const markup = nodes.map((list) => list.join(""));

test("whatever a part showed, it comes to show the new markup", () => {
  const showsLast = (first, second) => {
    patch(document.body, first);
    patch(document.body, second);
    expect(document.body.innerHTML).toBe(second);
  };
  fc.assert(fc.property(markup, markup, showsLast), { seed: 1 });
});

test("an element whose text or attributes change stays the same element", () => {
  patch(document.body, `<ul><li class="current">one</li><li>two</li></ul>`);
  const before = [...document.querySelectorAll("li")];
  patch(document.body, `<ul><li>one</li><li class="current">2</li><li>three</li></ul>`);
  expect([...document.querySelectorAll("li")].map((row) => before.indexOf(row))).toEqual([0, 1, -1]);
});
