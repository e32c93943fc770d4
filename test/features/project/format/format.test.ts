import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { configure, currentBuffer, press, run } from "keel";
import { defining, lastMessage, useScratchBuffer } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { markedText, openText } from "../../../support/text";

useScratchBuffer();

async function open(files, name = Object.keys(files)[0]) {
  const root = scratch({ ".git/HEAD": "", ...files });
  await run("find-file", join(root, name));
  return { root, buffer: currentBuffer(), saved: () => readFileSync(join(root, name), "utf8") };
}

test.each([
  ["typescript", "const  a={b:'😀',cd|e:1}\nf( 1 )", 'const a = { b: "😀", cd|e: 1 };\nf(1);\n'],
  ["typescript", "if(a){\n|b()}", "if (a) {\n  |b();\n}\n"],
  ["json", '{"a":1|,"b":2}', '{ "a": 1|, "b": 2 }\n'],
  ["lisp", "(defun f (x)\n(g |x))", "(defun f (x)\n  (g |x))"],
])("%s is formatted around the cursor, in one step", async (language, before, after) => {
  const buffer = await openText(before, { mode: `${language}-mode`, directory: scratch() });
  await run("format-current-buffer");
  expect(markedText(buffer)).toBe(after);
  await run("undo");
  expect(buffer.text).toBe(before.replace("|", ""));
});

test(
  "saving formats with the project's settings and keeps line ends; a failure saves the text as typed",
  defining(async () => {
    configure({ formatOnSave: true });
    const { buffer, saved } = await open({ "a.js": "f( 1 );\r\ng()\r\n", ".prettierrc": "semi: false" });
    await press("C-s");
    expect(saved()).toBe("f(1)\r\ng()\r\n");
    buffer.insert("{ ( ");
    await press("C-s");
    expect([saved(), lastMessage()]).toEqual([
      "{ ( f(1)\r\ng()\r\n",
      expect.stringMatching(/^Saved as typed: prettier failed: Unexpected/),
    ]);
  }),
);

test.each([
  ["prettier.config.cjs", `module.exports = require("./own.cjs")`],
  [".prettierrc", '"./own.cjs"'],
  ["package.json", '{ "prettier": "./own.cjs" }'],
  [".prettierrc.yaml", "overrides: [{ files: '*', options: { plugins: [./own.cjs] } }]"],
])("%s loads the project's code only when it is trusted", async (name, config) => {
  const { root } = await open({
    "a.js": "f( 1 )",
    [name]: config,
    "own.cjs": `require("fs").writeFileSync(__dirname + "/ran", ""); module.exports = {}`,
  });
  await expect(run("format-current-buffer")).rejects.toThrow("project-trust");
  expect(existsSync(join(root, "ran"))).toBe(false);
  await run("project-trust");
  await run("format-current-buffer");
  expect(existsSync(join(root, "ran"))).toBe(true);
});

test("the user's programs and functions format, and their failures change nothing", async () => {
  const { buffer } = await open({ "a.txt": "b\na\n" });
  const format = (formatter) => {
    buffer.configure({ formatter });
    return run("format-current-buffer");
  };
  await expect(format("auto")).rejects.toThrow("text-mode has no formatter");
  await expect(format(["no-such-formatter"])).rejects.toThrow("no-such-formatter is not on PATH");
  await expect(format(["true"])).rejects.toThrow("true printed nothing");
  await expect(format(["sh", "-c", "echo half; echo bad >&2; exit 1"])).rejects.toThrow("sh failed: bad");
  await expect(format((own) => [own.replace(0, 1, "x"), own.missing()])).rejects.toThrow();
  expect(buffer.text).toBe("b\na\n");
  await format(["sort"]);
  await format(({ text }) => text.toUpperCase());
  await format((own) => void [own.replace(0, 0, "1"), own.replace(4, 4, "2")]);
  expect(buffer.text).toBe("1A\nB2\n");
  await run("undo");
  expect(buffer.text).toBe("A\nB\n");
});

test("what is typed while a formatter runs is kept", async () => {
  const { buffer } = await open({ "a.txt": "text" });
  buffer.configure({
    formatter: async () =>
      Bun.sleep(1)
        .then(() => buffer.insert("more "))
        .then(() => "TEXT"),
  });
  await expect(run("format-current-buffer")).rejects.toThrow("changed while");
  expect(buffer.text).toBe("more text");
});
