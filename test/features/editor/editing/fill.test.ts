import { afterEach, expect, test } from "bun:test";
import { press } from "keel";
import { lastMessage } from "../../../support/in-process";
import { closeTexts, markedText, openText } from "../../../support/text";

afterEach(closeTexts);

async function filled(mode, text, keyscheme = "cua") {
  const buffer = await openText(text, { mode: `${mode}-mode`, keyscheme });
  buffer.configure({ fillColumn: 20 });
  await press("M-q");
  return markedText(buffer);
}

test.each([
  ["text", "one two three fo|ur five six\n\nleft\nalone", "one two three fo|ur\nfive six\n\nleft\nalone"],
  ["text", "|Short.\nLines.", "|Short. Lines."],
  ["text", "^a\nb\n\nc\nd|", "^a b\n\nc d|"],
  ["text", "|日本語の文章は、空白なしで\n続きます。", "|日本語の文章は、空白\nなしで続きます。"],
  [
    "markdown",
    "# Title\n|- one two three four five\n- six\n  seven",
    "# Title\n|- one two three four\n  five\n- six\n  seven",
  ],
  ["markdown", "|10. one two three four five", "|10. one two three\n    four five"],
  ["markdown", "|> one two three four five\n> six", "|> one two three four\n> five six"],
  ["markdown", "|one two three and so - on", "|one two three and\nso - on"],
  ["markdown", "|one  \ntwo", "|one  \ntwo"],
  ["typescript", "a();\n  // one |two three four\n  // five\nb();", "a();\n  // one |two three\n  // four five\nb();"],
  ["typescript", "/** |one two three four five */\nb();", "/** |one two three\n * four five */\nb();"],
  ["typescript", "/**\n * |one\n * two\n * @param a\n */\nb();", "/**\n * |one two\n * @param a\n */\nb();"],
  ["rust", "/// |one\n/// two\n// three", "/// |one two\n// three"],
  [
    "python",
    'def f():\n  """One |two three four five."""\n  pass',
    'def f():\n  """One |two three\n  four five."""\n  pass',
  ],
  ["lisp", ";; |one\n;; two\n(a)", ";; |one two\n(a)"],
])("%s: %j", async (mode, before, after) => expect(await filled(mode, before)).toBe(after));

test.each([
  ["typescript", "const glob = 'src/*';\n|call(one, two, three, four, five);\nnext();", "comment"],
  ["python", '"""Doc."""\n|x = one + two + three + four\ny = 1', "comment"],
  ["python", 'text = """\n|data that is not\ndocumentation\n"""', "comment"],
  ["markdown", "```\n|one two three four five six\n```", "paragraph"],
])("%s: code is never filled", async (mode, text, what) => {
  expect([await filled(mode, text), lastMessage()]).toEqual([text, `There is no ${what} to fill here`]);
});
