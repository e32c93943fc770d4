// What a server may ask for, with one that is told what to say.

import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { configure, currentPrompt, listBuffers, press, run, saveBuffer, visitFile } from "keel";
import { applyWorkspaceEdit } from "../../../../src/features/project/lsp/edits";
import { defining, lastMessage, useScratchBuffer } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { until } from "../../../support/wait";
import { open, scripted } from "./support";

useScratchBuffer();

const range = (from, to = from) => ({ start: { line: 0, character: from }, end: { line: 0, character: to } });
const uri = (name) => `ROOT/${name}`;
const edit = (name, newText, at = 0) => ({
  textDocument: { uri: uri(name), version: null },
  edits: [{ range: range(at), newText }],
});
const create = (name, options) => ({ kind: "create", uri: uri(name), options });
const move = (from, to, options) => ({ kind: "rename", oldUri: uri(from), newUri: uri(to), options });
const remove = (name, options) => ({ kind: "delete", uri: uri(name), options });

const files = { "a.txt": "a\r\n", "b.txt": "b", "d/c.txt": "c" };

async function apply(root, documentChanges) {
  const client = { root, server: {}, notify() {} };
  return applyWorkspaceEdit(
    client,
    JSON.parse(JSON.stringify({ documentChanges }).replaceAll("ROOT", `file://${root}`)),
  );
}

/** The files, once all buffers are saved. */
async function saved(root) {
  for (const buffer of listBuffers()) if (buffer.file && buffer.modified) await saveBuffer(buffer);
  const names = [...new Bun.Glob("**").scanSync(root)];
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(root, name), "utf8")]));
}

test.each([
  ["a new file", [create("e/f.txt"), edit("e/f.txt", "f")], { ...files, "e/f.txt": "f" }],
  [
    "edits before and after a move",
    [edit("a.txt", "1"), move("a.txt", "z.txt"), edit("z.txt", "2", 2)],
    { "z.txt": "1a2\r\n", "b.txt": "b", "d/c.txt": "c" },
  ],
  ["edits of one text", [edit("b.txt", "1"), edit("b.txt", "2", 1)], { ...files, "b.txt": "1b2" }],
  [
    "a folder's move",
    [move("d", "e/f"), edit("e/f/c.txt", "1")],
    { "a.txt": "a\r\n", "b.txt": "b", "e/f/c.txt": "1c" },
  ],
  [
    "a swap",
    [move("a.txt", "t"), move("b.txt", "a.txt"), move("t", "b.txt"), edit("a.txt", "1")],
    { ...files, "a.txt": "1b", "b.txt": "a\r\n" },
  ],
  ["a move over a file", [move("b.txt", "a.txt", { overwrite: true })], { "a.txt": "b", "d/c.txt": "c" }],
  ["a file made anew", [create("a.txt", { overwrite: true }), edit("a.txt", "1")], { ...files, "a.txt": "1" }],
  ["a new file that is moved", [create("e/n"), edit("e/n", "1"), move("e", "f")], { ...files, "f/n": "1" }],
  ["deletions", [edit("a.txt", "1"), remove("a.txt"), remove("d", { recursive: true })], { "b.txt": "b" }],
  ["an emptied folder", [move("d/c.txt", "c.txt"), remove("d")], { "a.txt": "a\r\n", "b.txt": "b", "c.txt": "c" }],
  [
    "what is to be ignored",
    [
      create("a.txt", { ignoreIfExists: true }),
      move("a.txt", "b.txt", { ignoreIfExists: true }),
      remove("z", { ignoreIfNotExists: true }),
    ],
    files,
  ],
])("%s", async (_, changes, after) => {
  const root = scratch(files);
  await visitFile(join(root, "a.txt"));
  await apply(root, changes);
  expect(await saved(root)).toEqual(after);
  expect(listBuffers().filter(({ file }) => file && !existsSync(file))).toEqual([]);
});

test.each([
  [create("b.txt"), "b.txt exists already"],
  [move("z", "y"), "z is not there to move"],
  [move("d", "d/e"), "d cannot be moved to d/e"],
  [remove("d"), "d is not empty"],
  [remove("b.txt"), "b.txt has unsaved edits, which would be lost"],
  [move("d/c.txt", "b.txt", { overwrite: true }), "b.txt has unsaved edits, which would be lost"],
  [edit("a.txt", "1"), "a.txt would be edited after it is gone"],
  [{ kind: "create", uri: "untitled:x" }, "untitled:x is not a file"],
  [create("b.txt/x"), "Cannot create b.txt/x: file already exists"],
])("nothing is done if a step cannot be: %j", async (last, why) => {
  const root = scratch(files);
  (await visitFile(join(root, "b.txt"))).replace(0, 0, "+");
  const changes = [edit("a.txt", "1"), create("new/n"), move("a.txt", "m.txt"), last];
  await expect(apply(root, changes)).rejects.toThrow(`${why}; nothing was edited`);
  expect([await saved(root), existsSync(join(root, "new"))]).toEqual([{ ...files, "b.txt": "+b" }, false]);
});

test("a file outside the project is touched only after a question", async () => {
  const outer = scratch({ "project/a": "", other: "kept" });
  const applying = apply(join(outer, "project"), [remove("../other")]).catch(({ message }) => message);
  await until(() => currentPrompt()?.title.endsWith("other to the trash, outside the project?"));
  await press("n");
  expect([await applying, existsSync(join(outer, "other"))]).toEqual(["You declined; nothing was edited", true]);
});

test(
  "a rename and a server's command move and delete files, which go to the trash",
  defining(async () => {
    const command = {
      title: "Drop",
      command: "drop",
      arguments: [{ edit: { documentChanges: [remove("dropped.txt")] } }],
    };
    const answers = {
      "textDocument/rename": { documentChanges: [edit("a.txt", "new "), move("a.txt", "new.txt")] },
      "textDocument/codeAction": [command],
    };
    configure("text-mode", {
      languageServer: scripted({ capabilities: { renameProvider: true, codeActionProvider: true }, answers }),
    });
    const { root, buffer } = await open({ "a.txt": "a", "dropped.txt": "precious" });
    await run("lsp-rename", "new");
    expect([buffer.name, buffer.text]).toEqual(["new.txt", "new a"]);
    expect(lastMessage()).toBe("Renamed a to new; moved a.txt to new.txt; save-some-buffers saves the edits");
    await run("lsp-code-action", "Drop");
    const trash = join(process.env.XDG_DATA_HOME, "Trash/files");
    expect(existsSync(join(root, "dropped.txt"))).toBe(false);
    expect(readdirSync(trash).some((name) => Bun.file(join(trash, name)).size === "precious".length)).toBe(true);
  }),
);

const importing = {
  capabilities: { completionProvider: { resolveProvider: true }, hoverProvider: true },
  answers: {
    "textDocument/completion": [{ label: "alpha" }],
    "completionItem/resolve": { label: "alpha", additionalTextEdits: [{ range: range(0), newText: "import\n" }] },
    "textDocument/hover": { contents: "known" },
  },
  held: "completionItem/resolve",
};

test.each([
  ["cua", "", "", "C-z", "\nal"],
  ["cua", "", "( )", "C-z", "\nal"],
  ["emacs", "", "", "C-/", "\nal"],
  ["vi", "A", "escape", "u", "\nal"],
])(
  "an import that comes late is undone with its completion in %s, after %j and %j",
  (keyscheme, start, meanwhile, undo, undone) =>
    defining(async () => {
      configure({ keyscheme });
      configure("text-mode", { languageServer: scripted(importing) });
      const { buffer } = await open({ "a.txt": "\nal" });
      buffer.point.moveTo(3);
      await press(start);
      const completing = run("complete-symbol");
      await until(() => buffer.text, "\nalpha");
      await press(meanwhile);
      await run("lsp-hover");
      await completing;
      await until(() => buffer.text.startsWith("import\n\nalpha"));
      await press(undo);
      expect(buffer.text).toBe(undone);
    })(),
);

test(
  "an import is dropped if its completion has been undone",
  defining(async () => {
    configure("text-mode", { languageServer: scripted(importing) });
    const { buffer } = await open({ "a.txt": "\nal" });
    buffer.point.moveTo(3);
    const completing = run("complete-symbol");
    await until(() => buffer.text, "\nalpha");
    await run("undo");
    await run("lsp-hover");
    await completing;
    expect(buffer.text).toBe("\nal");
  }),
);

test(
  "a server that is missing or does not answer keeps no other from its work",
  defining(async () => {
    const silent = scripted({ capabilities: { hoverProvider: true }, unanswered: ["textDocument/hover"] });
    configure("text-mode", { languageServer: [{ command: ["no-such-server-2"] }, silent, scripted(importing)] });
    await open({ "a.txt": "a" });
    const hovering = run("lsp-hover");
    await until(() => lastMessage().includes("no-such-server-2 must be on PATH"));
    expect(await hovering).toBe("known");
    await expect(run("lsp-rename", "b")).rejects.toThrow("do not offer rename");
  }),
);

test.each([
  [["typescript.tsserverRequest"], "relayed: quickinfo"],
  [[], "relayed: null"],
])("a question of Vue's server goes to a server with the commands %j", (commands, hover) =>
  defining(async () => {
    const vue = scripted({ capabilities: { hoverProvider: true }, relayed: "textDocument/hover" });
    configure("vue-mode", {
      languageServer: [scripted({ capabilities: { executeCommandProvider: { commands } } }), vue],
    });
    await open({ "a.vue": "a" });
    expect(await run("lsp-hover")).toBe(hover);
  })(),
);
