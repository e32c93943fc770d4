import { afterEach, expect, test } from "bun:test";
import * as fc from "fast-check";
import { press } from "keel";
import { inEmacs, withPoint } from "../../../support/emacs";
import { closeTexts, openText } from "../../../support/text";

afterEach(closeTexts);

const seed = Number(process.env.KEEL_TEST_SEED ?? 1);
const numRuns = Number(process.env.KEEL_TEST_RUNS ?? 500);

const prose = `It was late.  Nobody had come, and Dr. Ames didn't think that anybody would; so she locked the door.
She counted 12 chairs (two broken)   twice.  Why?
Nobody knew.

  An indented paragraph, with_some words
  that go on.  Then more, and één accent.


Last line here
`;
const code = `(defun twice (f x)\n  (let ((y (funcall f x)) (z (a b)))\n    (funcall f y "a b" z)))\n\n(twice list  [1 2])`;

const common = `C-f, C-b, C-n, C-p, C-a, C-e, M-m, M-<, M->, C-d, backspace, C-k, C-k C-k, C-o, C-t, C-x C-t, M-\\, M-space,
  M-^, C-x C-o, M-z e, M-2 M-z o, M-- M-z a, x, C-u 3 y, C-u C-f, C-u - C-f, M-2 C-k, M-0 C-k, M-- C-k, M-2 C-t, M-- C-t,
  C-u 2 C-x C-t, C-k C-n C-y, C-space C-n C-w, C-space C-b C-b M-w C-y, C-space C-p C-x C-x C-w, M-> C-u C-space,
  C-space C-n C-x C-u C-space C-space, C-space C-n C-f C-f C-x r k C-a C-x r y, C-space C-n C-f C-x r d`;
const words = `M-f, M-b, M-d, M-backspace, M-t, M-2 M-t, M-- M-t, M-c, M-u, M-l, M-- M-u, M-- M-2 M-c, M-{, M-}, M-a, M-e,
  C-x backspace, M-q, M-q, M-@ M-@ C-w, M-h C-w, M-d M-d C-a C-y, M-< M-d C-f M-d C-y M-y, C-u 3 0 C-x f M-q`;
const lists = "C-M-f, C-M-b, C-M-u, C-M-d, C-M-n, C-M-p, C-M-k, C-M-t, C-M-space C-w, M-- C-M-k";

test.each([
  ["prose", prose, `${common}, ${words}`, "text-mode", "(text-mode)", 2],
  ["Lisp", code, lists, "lisp-mode", "(emacs-lisp-mode)", 1],
])("everyday keys leave the text and the point as Emacs does, in %s", async (_, text, keys, mode, setup, most) => {
  const some = fc.array(fc.constantFrom(...keys.split(/,\s+/)), { minLength: 1, maxLength: most });
  const cases = await fc.sample(
    fc.record({
      text: fc.constant(text),
      point: fc.integer({ min: 1, max: text.length }),
      keys: some.map((all) => all.join(" ")),
    }),
    { seed, numRuns, unbiased: true },
  );
  const differences = [];
  const wanted = inEmacs(cases, setup);
  for (const [index, { point, keys }] of cases.entries()) {
    if (!wanted[index]) continue;
    const before = withPoint(text, point);
    const buffer = await openText(before, { mode });
    await press(keys);
    const got = withPoint(buffer.text, buffer.point.position);
    if (got !== wanted[index]) differences.push({ keys, before, got, wanted: wanted[index] });
    await closeTexts();
  }
  expect(wanted.filter(Boolean).length).toBeGreaterThan(numRuns / 2);
  expect(differences.slice(0, 5)).toEqual([]);
});
