// Reads a line of ex commands, and runs them.

import { findMethod, runWith, UserError } from "keel/core";
import { type Editor, Failure, fail } from "../editor";
import { nextKey } from "../input";
import { escapeKey } from "../notation";
import { inKeel } from "../selection";
import { type ExCall, type ExCommand, refuseTrailing } from "./command";
import { fileCommands } from "./files";
import { lineCommands } from "./lines";
import { mapCommands } from "./map";
import { checkLines, type Range, readRange } from "./range";
import { scriptCommands } from "./scripts";
import { setCommands } from "./set";
import { shellCommands } from "./shell";
import { sortCommand } from "./sort";
import { stateCommands } from "./state";
import { substituteCommands } from "./substitute";

const all = [
  lineCommands,
  substituteCommands,
  scriptCommands,
  sortCommand,
  setCommands,
  mapCommands,
  stateCommands,
  shellCommands,
  fileCommands,
].flat();
const byName = new Map<string, ExCommand>();
for (const command of all) {
  const [required = "", optional = ""] = command.spelling.split(/[[\]]/);
  for (let length = 0; length <= optional.length; length++) byName.set(required + optional.slice(0, length), command);
}

/** Words before a command. Only `silent!` makes a difference. */
const modifiers =
  /^(?:[\s:]|(?:sil(?:e|ent?)?!?|keep(?:j|jumps|p|patterns|marks|alt)|lockmarks|noa(?:utocmd)?)(?![a-z]))*/;

function callOf(ed: Editor, command: ExCommand, range: Range, force: boolean, text: string): ExCall {
  let { first, last, addresses } =
    command.whole && range.addresses === 0 ? { ...range, first: 1, last: ed.lines.count } : range;
  [first, last] = [Math.min(first, last), Math.max(first, last)];
  checkLines(ed, first, last);
  if (!command.zero) [first, last] = [Math.max(1, first), Math.max(1, last)];
  const register = command.takesRegister ? /^[a-zA-Z"+*_-]/.exec(text)?.[0] : undefined;
  const argument = register ? text.slice(1).trimStart() : text;
  if (!command.takesCount) return { first, last, addresses, force, argument, register };
  const [, digits, rest = ""] = /^(\d*)\s*[lp#]*(.*)/s.exec(argument) ?? [];
  refuseTrailing(rest);
  if (digits && Number(digits) === 0) throw new UserError("The count must be positive");
  if (digits) [first, last, addresses] = [last, Math.min(last + Number(digits) - 1, ed.lines.count), addresses + 1];
  return { first, last, addresses, force, argument: "", register };
}

async function confirmSwap(ed: Editor): Promise<void> {
  if (ed.scripted || ed.marks.queue) throw new UserError("The range is backwards");
  for (let key = ""; key !== "y"; key = await nextKey(ed, { label: "The range is backwards. Swap its ends? (y/n)" })) {
    if (key === "n" || key === escapeKey) fail();
  }
}

/** Returns what follows a bar. */
async function runOne(ed: Editor, text: string): Promise<string> {
  const [range, rest] = readRange(ed, text);
  if (/^(\||"|$)/.test(rest)) {
    checkLines(ed, Math.min(range.last, 1));
    if (range.addresses > 0) {
      ed.marks.jumpFrom(ed.cursor);
      ed.moveToLine(range.last);
    }
    return rest.startsWith("|") ? rest.slice(1) : "";
  }
  if (/^\w+(-\w+)+$/.test(rest) && findMethod(rest, [ed.buffer])) {
    await inKeel(ed, () => runWith({ interactive: true }, rest));
    return "";
  }
  const word = /^(?:[a-zA-Z]+|.)/su.exec(rest)?.[0] ?? "";
  const name = byName.has(word) || !/^(k[a-z]|s[gicIe]+)$/.test(word) ? word : word.charAt(0);
  const command = byName.get(name);
  if (!command) throw new UserError(`Not an editor command: ${rest}`);
  const force = !command.unforced && rest[name.length] === "!";
  const tail = rest.slice(name.length + Number(force)).replace(/^[ \t]+/, "");
  const length = command.length?.(tail) ?? tail.search(/(?<!\\)\||$/);
  const argument = command.length ? tail.slice(0, length) : tail.slice(0, length).replaceAll("\\|", "|").trim();
  if (range.first > range.last) await confirmSwap(ed);
  await command.run(ed, callOf(ed, command, range, force, argument));
  ed.cursor = ed.lines.clip(ed.cursor, ed.pastEnd);
  return tail.slice(length + 1);
}

export async function runEx(ed: Editor, line: string): Promise<void> {
  for (let rest = line; rest && !ed.buffer.deleted; ) {
    const before = modifiers.exec(rest)?.[0] ?? "";
    const text = rest.slice(before.length);
    try {
      rest = await runOne(ed, text);
    } catch (error) {
      if (!before.includes("!") || !(error instanceof UserError || error instanceof Failure)) throw error;
      return;
    }
  }
}
