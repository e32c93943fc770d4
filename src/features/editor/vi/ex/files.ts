// The ex commands that deal with files, buffers and panes.

import { existsSync } from "node:fs";
import {
  currentWindow,
  deleteBuffer,
  echo,
  exit,
  expandPath,
  findMethod,
  isTextBuffer,
  isVisible,
  listBuffers,
  panesOf,
  quit,
  run,
  type TextBuffer,
  UserError,
} from "keel/core";
import { saveBuffer } from "../../../workbench/files/index";
import { inKeel } from "../selection";
import type { ExCommand } from "./command";
import { outputOf } from "./shell";

interface Call {
  readonly buffer: TextBuffer;
  readonly force: boolean;
  readonly argument: string;
  /** The argument as a path from the buffer's folder. */
  readonly file: string | undefined;
  /** Whether a range leaves out some lines. */
  readonly partial: boolean;
}

export const fileCommands: ExCommand[] = [];

function define(spelling: string, action: (call: Call) => unknown): void {
  fileCommands.push({
    spelling,
    whole: true,
    length: (argument) => (argument.startsWith("!") ? argument.length : argument.search(/\||$/)),
    run: async (ed, { first, last, force, argument: written }) => {
      const { buffer, lines } = ed;
      const argument = written.trim();
      if (spelling === "w[rite]" && argument.startsWith("!")) {
        return echo((await outputOf(ed, argument.slice(1), `${lines.range(first, last).join("\n")}\n`)).trimEnd());
      }
      const file = argument === "%" ? buffer.file : argument ? expandPath(argument, buffer.directory) : undefined;
      await inKeel(ed, () => action({ buffer, force, argument, file, partial: first > 1 || last < lines.count }));
      // The text may have been read afresh.
      if (spelling === "e[dit]") lines.reload(false);
    },
  });
}

/** Whether the text is written for a program and not to a file, as a commit message is. Its mode then has a method. */
function isForProgram({ buffer, file }: Call): boolean {
  return file === undefined && findMethod("finish-editing", [buffer])?.mode !== undefined;
}

async function write(call: Call): Promise<void> {
  if (isForProgram(call)) return void (await run("save-current-buffer"));
  const { buffer, file, force, partial } = call;
  if (partial) throw new UserError("Only a whole buffer can be written");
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
define("bd[elete]", (call) => {
  refuseUnsaved(call);
  return deleteBuffer(call.buffer, { force: true });
});
define("b[uffer]", ({ argument }) => run("switch-buffer", argument || undefined));

for (const [name, command] of Object.entries({
  "sp[lit]": "split-pane-below",
  "vs[plit]": "split-pane-right",
  "tabe[dit]": "workspace-create",
  tabnew: "workspace-create",
})) {
  define(name, ({ file }) => run(command).then(() => file && run("find-file", file)));
}

for (const [name, command] of Object.entries({
  "bn[ext]": "switch-buffer-next",
  "bp[revious]": "switch-buffer-previous",
  "bN[ext]": "switch-buffer-previous",
  ls: "list-buffers",
  buffers: "list-buffers",
  "cn[ext]": "next-place",
  "cp[revious]": "previous-place",
  "tabn[ext]": "workspace-next",
  "tabp[revious]": "workspace-previous",
  "tabc[lose]": "workspace-delete",
  "h[elp]": "manual",
  "clo[se]": "delete-pane",
  "on[ly]": "delete-other-panes",
})) {
  define(name, () => run(command));
}
