import { afterEach, expect, test } from "bun:test";
import * as fc from "fast-check";
import { press } from "keel";
import { inEmacs, withPoint } from "../../../support/emacs";
import { lastMessage } from "../../../support/in-process";
import { afterKeys, closeTexts, openText } from "../../../support/text";

afterEach(closeTexts);

test.each([
  ["a '(b (c))|", "C-M-b", "a |'(b (c))"],
  ["(a |b) c d", "C-)", "(a |b c) d"],
  ["(a |b) c d", "M-2 C-)", "(a |b c d)"],
  ["(|) 'c", "C-)", "(|'c)"],
  ["((a|)) b", "C-)", "((a|) b)"],
  ['(a| "x)") #\\) ; )\nb', "C-)", '(a| "x)" #\\)) ; )\nb'],
  ["(a|) ; why\nb", "C-)", "(a| ; why\n b)"],
  [
    "(when a|)\n;; Why.\n(foo b\n     c)\n(next\n   x)",
    "C-)",
    "(when a|\n  ;; Why.\n  (foo b\n       c))\n(next\n   x)",
  ],
  ["(when |a\n  (foo b\n       c))", "C-}", "(when |a)\n(foo b\n     c)"],
  ["a (b |c)", "C-(", "(a b |c)"],
  ["'(a b |c)", "C-{", "a '(b |c)"],
  ['(if x\n    |(f "a\n  b"\n       y)\n  z)', "M-r", '|(f "a\n  b"\n   y)'],
  ["(f (g |a\n      b) c)", "M-s s", "(f g |a\n   b c)"],
  ["(f (g |a b) c)", "M-up", "(f |a b c)"],
  ["(f (g a| b) c)", "M-down", "(f g a| c)"],
  ["(f |(g\n    a))", "M-(", "(f (|(g\n     a)))"],
  ["(a| b)", "M-S", "(a)| (b)"],
  ['"a|b"', "M-S M-J", '"a|b"'],
  ["(a)| (b)", "M-J", "(a| b)"],
  ["(a |b) c", "C-) C-/", "(a |b) c"],
])("%j, %s", async (before, keys, after) => expect(await afterKeys(before, keys, { mode: "lisp-mode" })).toBe(after));

test.each([
  ["cua", "clojure-mode", "#{|a, b} [c] d", "C-) C-) C-M-)", "#{|a, b [c]} d"],
  ["vi", "scheme-mode", "(f (g |a))", "M-r M-s", "f |a"],
])("in %s, %s has them too", async (keyscheme, mode, before, keys, after) =>
  expect(await afterKeys(before, keys, { mode, keyscheme })).toBe(after),
);

test.each([
  ["a| b", "C-)", "No brackets enclose the point"],
  ["(a|)", "C-)", "No expression follows the brackets"],
  ["(|)", "C-}", "The brackets are empty"],
  ["(a| (b)", "M-r", "The brackets are not balanced"],
  ["(a|) (b", "C-)", "The brackets are not balanced"],
])("%j, %s is refused", async (before, keys, message) => {
  expect([await afterKeys(before, keys, { mode: "lisp-mode" }), lastMessage()]).toEqual([before, message]);
});

test("on random code, the expressions end up where the real Paredit puts them", async () => {
  const { form } = fc.letrec((again) => ({
    form: fc.oneof({ maxDepth: 3 }, fc.constantFrom("a", "b-c", "12", '"s ) ;"', "'q"), again("list")),
    list: fc
      .array(fc.tuple(fc.constantFrom(" ", " ", "\n", " ; (\n"), again("form")), { minLength: 1, maxLength: 4 })
      .map((parts) => `(${parts.flat().slice(1).join("")})`),
  }));
  const keys = fc.constantFrom("C-)", "C-(", "C-}", "C-{", "M-r", "M-(", "M-S", "M-s");
  const samples = await fc.sample(fc.tuple(form, form, form, fc.nat(), keys), {
    seed: 1,
    numRuns: 300,
    unbiased: true,
  });
  const cases = samples.map(([one, two, three, which, keys]) => {
    const text = `(top ${one} (mid ${two})\n ${three} end)`;
    const places = [...text.matchAll(/(?<=[ (\n])(?:a|b-c|12|mid)/g)];
    return { text, point: places[which % places.length].index, keys };
  });
  const shape = (text) =>
    text
      .replace("|", "")
      .match(/"[^"]*"|;.*|[()]|[^\s()]+/g)
      .filter((token) => token[0] !== ";")
      .join(" ");
  const wanted = inEmacs(cases, "(progn (emacs-lisp-mode) (paredit-mode))");
  expect(wanted.filter(Boolean).length).toBeGreaterThan(250);
  for (const [index, { text, point, keys }] of cases.entries()) {
    if (!wanted[index]) continue;
    const before = withPoint(text, point);
    const buffer = await openText(before, { mode: "lisp-mode" });
    await press(keys === "M-s" ? "M-s s" : keys);
    expect([before, keys, shape(buffer.text)]).toEqual([before, keys, shape(wanted[index])]);
    await closeTexts();
  }
});
