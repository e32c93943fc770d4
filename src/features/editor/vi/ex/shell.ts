// Text from files and shell commands.

import { isUtf8 } from "node:buffer";
import { expandPath, holdKeys, readFileText, run, runProgram, shellCommand, UserError } from "keel/core";
import type { Editor } from "../editor";
import { putLines } from "../edits/put";
import { memory } from "../memory";
import { fromText } from "../registers";
import { inKeel } from "../selection";
import { type ExCall, type ExCommand, wholeLine } from "./command";

/** `!!` is the last command, and `%` alone is the file. */
function shellLine({ buffer }: Editor, written: string): string {
  const line = written.trim() === "!" ? memory.shellLine : written;
  if (!line?.trim()) throw new UserError("A shell command is needed");
  memory.shellLine = line;
  const { file } = buffer;
  return line.replace(/\\%|(?<=^|\s)%(?=\s|$)/g, (sign) =>
    sign === "%" && file ? `'${file.replaceAll("'", "'\\''")}'` : "%",
  );
}

export async function outputOf(ed: Editor, written: string, input = ""): Promise<string> {
  const command = shellLine(ed, written);
  const { stdout, stderr, code } = await inKeel(ed, () =>
    holdKeys(runProgram(shellCommand(command), { cwd: ed.buffer.directory, input }), 3000),
  );
  if (code !== 0) throw new UserError(`${command} failed: ${stderr.toString().trim() || `exit code ${code}`}`);
  if (!isUtf8(stdout)) throw new UserError(`The output of ${command} is not UTF-8`);
  return stdout.toString();
}

async function filterLines(ed: Editor, { first, last, addresses, argument }: ExCall): Promise<void> {
  const { buffer, lines } = ed;
  if (addresses === 0) return void (await inKeel(ed, () => run("pipe-command", shellLine(ed, argument))));
  lines.checkWritable();
  const input = `${lines.range(first, last).join("\n")}\n`;
  if (!input.isWellFormed()) throw new UserError("The text has invalid bytes, which a filter would lose");
  ed.moveTo({ line: first, col: ed.cursor.line === first ? ed.cursor.col : 0 });
  const output = await outputOf(ed, argument, input);
  if (buffer.deleted || last > lines.count || `${lines.range(first, last).join("\n")}\n` !== input) {
    throw new UserError(`The text changed while ${argument} ran`);
  }
  if (output) lines.replace({ line: first, col: 0 }, lines.endOf(last), output.replace(/\n$/, ""));
  else lines.remove(first, last);
  ed.moveTo(ed.firstNonBlank(first));
}

async function read(ed: Editor, { last, argument }: ExCall): Promise<void> {
  const isCommand = argument.startsWith("!");
  const file = argument ? expandPath(argument, ed.buffer.directory) : ed.buffer.file;
  if (!file) throw new UserError("A file name is needed");
  const text = isCommand ? await outputOf(ed, argument.slice(1)) : readFileText(file).replaceAll("\r\n", "\n");
  if (!text) return;
  const { lines } = fromText(text);
  putLines(ed, last, lines, { count: 1, beyond: false });
  ed.editedApart();
  if (isCommand) ed.moveTo(ed.firstNonBlank(last + lines.length));
}

export const shellCommands: ExCommand[] = [
  { spelling: "!", unforced: true, length: wholeLine, run: filterLines },
  { spelling: "r[ead]", zero: true, unforced: true, length: wholeLine, run: read },
];
