// The ex commands that deal with files, buffers and panes. Vim's own deal with the text.

import { existsSync } from "node:fs";
import { Vim } from "@replit/codemirror-vim";
import {
  currentWindow,
  deleteBuffer,
  exit,
  expandPath,
  findMethod,
  isTextBuffer,
  isVisible,
  listBuffers,
  panesOf,
  quit,
  type Region,
  run,
  runWith,
  type TextBuffer,
  UserError,
} from "keel/core";
import { saveBuffer } from "../../workbench/files/index";
import { filter } from "../editing/shell";
import { Adapter } from "./adapter";

interface Call {
  readonly buffer: TextBuffer;
  readonly force: boolean;
  readonly argument: string;
  /** The argument as a path from the buffer's folder. */
  readonly file: string | undefined;
  readonly lines: Region | undefined;
}

/** `spelling` has the optional letters in brackets, as Vim's help does. */
function define(spelling: string, action: (call: Call) => unknown): void {
  Vim.defineEx(spelling.replace(/[[\]]/g, ""), spelling.replace(/\[.*/, ""), (adapter, params) => {
    if (!(adapter instanceof Adapter)) return;
    const { buffer } = adapter;
    const { argString = "", line, lineEnd = line } = params;
    const argument = argString.replace(/^!/, "").trim();
    const start = (number: number): number => adapter.indexFromPos({ line: number, ch: 0 });
    const lines = line === undefined ? undefined : { from: start(line), to: start((lineEnd ?? line) + 1) };
    const file = argument ? expandPath(argument, buffer.directory) : undefined;
    adapter.later.push(() => action({ buffer, force: argString.startsWith("!"), argument, file, lines }));
  });
}

/** Whether the text is written for a program and not to a file, as a commit message is. Its mode then has a method. */
function isForProgram({ buffer, file }: Call): boolean {
  return file === undefined && findMethod("finish-editing", [buffer])?.mode !== undefined;
}

async function write(call: Call): Promise<void> {
  if (isForProgram(call)) return void (await run("save-current-buffer"));
  const { buffer, file, force, lines } = call;
  if (lines && (lines.from > 0 || lines.to < buffer.length)) throw new UserError("Only a whole buffer can be written");
  const other = file !== undefined && file !== buffer.file;
  if (other && !force && existsSync(file)) throw new UserError(`${file} exists; add ! to overwrite it`);
  await saveBuffer(buffer, { file, force, copy: other && buffer.file !== undefined });
}

async function writeAll(): Promise<void> {
  for (const buffer of listBuffers().filter(isTextBuffer)) if (buffer.file && buffer.modified) await saveBuffer(buffer);
}

function refuseUnsaved({ buffer, force }: Call): void {
  if (buffer.modified && !buffer.temporary && !force)
    throw new UserError("No write since last change; add ! to override");
}

/** Closes the pane, and the buffer unless another pane has it. With the last buffer, Keel ends, as Vim would. */
async function close(call: Call): Promise<void> {
  const { buffer } = call;
  const shared = panesOf(buffer).length > 1;
  const split = currentWindow().workspace.panes.filter(({ panel }) => !panel).length > 1;
  if (shared && split) return void (await run("delete-pane"));
  refuseUnsaved(call);
  const last = listBuffers().length === 1;
  if (split && !currentWindow().pane.panel) await run("delete-pane");
  await deleteBuffer(buffer, { force: true });
  if (last && isVisible()) await quit();
}

define("w[rite]", write);
define("up[date]", (call) => call.buffer.modified && write(call));
define("sav[eas]", ({ buffer, file, force }) => (file ? saveBuffer(buffer, { file, force }) : run("write-file")));
define("wa[ll]", writeAll);
define("q[uit]", close);
define("wq", async (call) => {
  if (isForProgram(call)) return void (await run("finish-editing"));
  await write(call);
  await close({ ...call, force: true });
});
define("x[it]", async (call) => {
  if (isForProgram(call)) return void (await run("finish-editing"));
  if (call.buffer.modified && call.buffer.file) await write(call);
  await close(call);
});
define("qa[ll]", async ({ force }) => {
  if (!force) return quit();
  for (const buffer of listBuffers().filter(isTextBuffer)) buffer.markSaved();
  return exit();
});
for (const name of ["wqa[ll]", "xa[ll]"]) define(name, () => writeAll().then(() => quit()));

define("e[dit]", (call) => {
  if (call.file) return run("find-file", call.file);
  refuseUnsaved(call);
  return run("reload-current-buffer", true);
});
define("r[ead]", async ({ buffer, file }) => {
  const { to } = buffer.point.line;
  if (to === buffer.length) buffer.replace(to, to, "\n");
  buffer.point.moveTo(to + 1);
  await run("insert-file", file);
  buffer.point.moveTo(to + 1);
});
define("!", ({ buffer, argument, lines }) => (lines ? filter(buffer, argument, lines) : run("pipe-command", argument)));
define("bd[elete]", (call) => {
  refuseUnsaved(call);
  return deleteBuffer(call.buffer, { force: true });
});
define("b[uffer]", ({ argument }) => run("switch-buffer", argument || undefined));
define("keel", ({ argument }) => runWith({ interactive: true }, argument || "execute-command"));

for (const [name, command] of Object.entries({ "sp[lit]": "split-pane-below", "vs[plit]": "split-pane-right" })) {
  define(name, ({ file }) => run(command).then(() => file && run("find-file", file)));
}

for (const [name, command] of Object.entries({
  "bn[ext]": "switch-buffer-next",
  "bp[revious]": "switch-buffer-previous",
  ls: "list-buffers",
  "clo[se]": "delete-pane",
  "on[ly]": "delete-other-panes",
})) {
  define(name, () => run(command));
}
