import { afterEach, expect, test } from "bun:test";
import { press, run } from "keel";
import { closeTexts, openText } from "../../../support/text";

afterEach(closeTexts);

/** The text as it is shown, with the point. */
function shown({ text, point, properties }) {
  const at = (index) => (properties.foldOver(index + 1) ? (properties.foldOver(index) ? "" : "⋯") : text.charAt(index));
  return Array.from({ length: text.length + 1 }, (_, index) => (index === point.position ? "|" : "") + at(index)).join(
    "",
  );
}

const code = "function f() {\n  if (a) {\n    b();\n  }\n  c();\n}\nd();\n";
const at = (marker) => code.replace(marker, `|${marker}`);

test.each([
  ["typescript", at("function"), "C-{", "|function f() {⋯\n}\nd();\n"],
  ["typescript", at("b()"), "C-{", "function f() {\n  if (a) {|⋯\n  }\n  c();\n}\nd();\n"],
  ["typescript", at("b()"), "C-{ C-{", "function f() {|⋯\n}\nd();\n"],
  ["typescript", at("b()"), "C-{ C-{ C-}", "function f() {|\n  if (a) {⋯\n  }\n  c();\n}\nd();\n"],
  ["typescript", at("function"), "C-k C-0 C-k C-]", at("function")],
  ["typescript", at("function"), "C-k [ C-k [", at("function")],
  ["typescript", at("function"), "C-{ down", "function f() {⋯\n|}\nd();\n"],
  ["typescript", at("function"), "C-{ down down up up", "|function f() {⋯\n}\nd();\n"],
  ["typescript", at("function"), "C-{ end right", "function f() {⋯\n|}\nd();\n"],
  ["typescript", at("function"), "C-{ down left", "function f() {|⋯\n}\nd();\n"],
  ["typescript", at("function"), "C-{ a space", "a |function f() {⋯\n}\nd();\n"],
  ["typescript", at("function"), "C-{ C-g 3 return", at("    b()")],
  ["typescript", at("function"), "C-k C-0 C-f b ( escape right", code.replace("b(", "b(|")],
  ["typescript", "|{\nflat;\n}\n/*\nnor here\n*/", "C-k C-0", "|{⋯\n}\n/*⋯\n*/"],
  ["python", "|def f():\n    a\n\n    b\n\nc", "C-{", "|def f():⋯\n\nc"],
  ["lisp", "|(defun f ()\n  a)\n(b)", "C-{", "|(defun f ()⋯\n(b)"],
  ["markdown", "# A\nte|xt\nmore\n## B\n```\n# no\n```\n\n# C\nc", "C-{", "# A|⋯\n\n# C\nc"],
  ["text", "a\n^b\nc\nd\n|e", "C-{", "a\nb⋯\n|e"],
  ["text", "|a\n b\nc", "C-{ end delete", "a| b\nc"],
  ["text", "|a\n b\nc", "C-{ down backspace", "a\n b|c"],
  ["text", "|a\n b\nc", "C-{ end return", "a\n|\n b\nc"],
  ["text", "x\n|a\n b\nc", "C-{ C-K", "x\n| b\nc"],
  ["text", "|a\n b\nc", "C-{ shift-down delete", "|c"],
  ["text", "|a\n b", "C-{ down", "a|⋯"],
])("%s: %j, %s", async (mode, before, keys, after) => {
  const buffer = await openText(before, { mode: `${mode}-mode`, keyscheme: "cua" });
  await press(keys);
  expect(shown(buffer)).toBe(after);
});

test("a fold opens when its text is changed from elsewhere", async () => {
  const buffer = await openText("|a\n b\nc\n d");
  await run("fold-all");
  buffer.replace(3, 4, "x");
  expect(shown(buffer)).toBe("|a\n x\nc⋯");
});
