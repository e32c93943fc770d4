// Shell commands that the user types. The text goes to them on standard input, never on the command line.

import { isUtf8 } from "node:buffer";
import { holdKeys, type Region, runProgram, shellCommand, type TextBuffer, UserError } from "keel/core";
import { change } from "./edits";

export async function filter(buffer: TextBuffer, command: string, region?: Region): Promise<void> {
  const { main } = buffer.state.selection;
  const { from, to } = region ?? (main.empty ? { from: 0, to: buffer.length } : main);
  const input = buffer.state.sliceDoc(from, to);
  if (!input.isWellFormed()) throw new UserError("The text has invalid bytes, which a filter would lose");
  const [start, end] = [buffer.makePoint(from, "left-inserting"), buffer.makePoint(to)];
  const done = runProgram(shellCommand(command), { cwd: buffer.directory, input });
  const { stdout: output, stderr, code } = await holdKeys(done, 3000);
  if (code !== 0) throw new UserError(`${command} failed: ${stderr.toString().trim() || `exit code ${code}`}`);
  if (!isUtf8(output)) throw new UserError(`The output of ${command} is not UTF-8`);
  const now = { from: Math.min(start.position, end.position), to: end.position };
  if (buffer.state.sliceDoc(now.from, now.to) !== input) throw new UserError(`The text changed while ${command} ran`);
  const { line, column } = buffer.point;
  change(buffer, { ...now, insert: output.toString() });
  buffer.point.moveToLine(line.number, column);
}
