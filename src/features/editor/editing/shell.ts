// Shell commands that the user types. The text goes to them on standard input, never on the command line.

import { isUtf8 } from "node:buffer";
import { holdKeys, type Region, type TextBuffer, UserError } from "keel/core";
import { change } from "./edits";

export async function filter(buffer: TextBuffer, command: string, region?: Region): Promise<void> {
  const { main } = buffer.state.selection;
  const { from, to } = region ?? (main.empty ? { from: 0, to: buffer.length } : main);
  const input = buffer.state.sliceDoc(from, to);
  if (!input.isWellFormed()) throw new UserError("The text has invalid bytes, which a filter would lose");
  const [start, end] = [buffer.makePoint(from, "left-inserting"), buffer.makePoint(to)];
  const child = Bun.spawn(["/bin/sh", "-c", command], {
    cwd: buffer.directory,
    stdin: new Blob([input]),
    stderr: "pipe",
  });
  const done = Promise.all([new Response(child.stdout).arrayBuffer(), new Response(child.stderr).text(), child.exited]);
  const [output, complaint, code] = await holdKeys(done, 3000);
  if (code !== 0) throw new UserError(`${command} failed: ${complaint.trim() || `exit code ${code}`}`);
  if (!isUtf8(output)) throw new UserError(`The output of ${command} is not UTF-8`);
  const now = { from: Math.min(start.position, end.position), to: end.position };
  if (buffer.state.sliceDoc(now.from, now.to) !== input) throw new UserError(`The text changed while ${command} ran`);
  const { line, column } = buffer.point;
  change(buffer, { ...now, insert: Buffer.from(output).toString() });
  buffer.point.moveToLine(line.number, column);
}
