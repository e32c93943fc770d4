// The ex commands that run others.

import { echo, runWith, UserError } from "keel/core";
import { Queue } from "../document/marks";
import { type Editor, unlessFailed } from "../editor";
import { filledRegister } from "../edits/put";
import { memory } from "../memory";
import { textToKeys } from "../notation";
import { splitPattern, usePattern } from "../patterns/pattern";
import { highlight } from "../patterns/search";
import { inKeel } from "../selection";
import { type ExCall, type ExCommand, wholeLine } from "./command";
import { evaluate } from "./expression";

async function global(ed: Editor, { first, last, argument }: ExCall, wanted: boolean): Promise<void> {
  const { marks } = ed;
  if (!/^[^\w\s\\]/.test(argument)) throw new UserError("A pattern is needed, between signs such as /");
  const [source, rest] = splitPattern(argument.slice(1), argument.charAt(0));
  const pattern = usePattern(ed, source);
  if (memory.substitution) memory.substitution.query = pattern.query;
  highlight(ed, pattern);
  const command = rest?.trim() ? rest : "p";
  const isChosen = (line: number): boolean => (pattern.match(line) !== undefined) === wanted;
  // Inside another, it only tests the line.
  if (marks.queue) return isChosen(ed.cursor.line) ? ed.driver.ex(ed, command) : undefined;
  const chosen = Array.from({ length: last - first + 1 }, (_, index) => first + index).filter(isChosen);
  if (chosen.length === 0)
    return echo(`Pattern ${wanted ? "not found" : "found in every line"}: ${pattern.query.source}`);
  marks.jumpFrom(ed.cursor);
  const queue = new Queue(chosen);
  [marks.queue, ed.substituted] = [queue, false];
  try {
    for (let line = queue.take(); line !== undefined && !ed.buffer.deleted; line = queue.take()) {
      ed.moveTo({ line, col: 0 });
      await unlessFailed(ed.driver.ex(ed, command));
    }
  } finally {
    marks.queue = undefined;
    if (ed.substituted) ed.moveTo(ed.firstNonBlank(ed.cursor.line));
    if (ed.printed.length > 0) echo(ed.printed.splice(0).join("\n"));
  }
}

async function normal(ed: Editor, { first, last, addresses, force, argument }: ExCall): Promise<void> {
  if (!argument) throw new UserError(":normal needs keys");
  const keys = textToKeys(argument);
  if (addresses === 0) return ed.driver.normal(ed, keys, !force);
  let refusal: UserError | undefined;
  for (let line = first; line <= last && !ed.buffer.deleted; line++) {
    ed.moveTo({ line: Math.min(line, ed.lines.count), col: 0 });
    try {
      await ed.driver.normal(ed, keys, !force);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refusal ??= error;
    }
  }
  if (refusal) throw refusal;
}

/** Up to a bar that is in no string. */
export const expressionLength = (argument: string): number =>
  /^(?:"(?:\\.|[^"\\])*"|'[^']*'|\|\||[^|])*/s.exec(argument)?.[0].length ?? 0;

let depth = 0;

async function runLines(ed: Editor, lines: readonly string[]): Promise<void> {
  if (depth >= 100) throw new UserError("The command calls itself too often");
  depth++;
  try {
    for (const line of lines) await ed.driver.ex(ed, line);
  } finally {
    depth--;
  }
}

export const scriptCommands: ExCommand[] = [
  { spelling: "g[lobal]", whole: true, length: wholeLine, run: (ed, call) => global(ed, call, !call.force) },
  { spelling: "v[global]", whole: true, length: wholeLine, run: (ed, call) => global(ed, call, false) },
  { spelling: "norm[al]", length: wholeLine, run: normal },
  {
    spelling: "exe[cute]",
    length: expressionLength,
    run: (ed, { argument }) => runLines(ed, [evaluate(ed, argument)]),
  },
  {
    spelling: "@",
    run: async (ed, { last, argument }) => {
      ed.cursor = { ...ed.cursor, line: last };
      await runLines(ed, (await filledRegister(ed, argument || undefined)).lines);
    },
  },
  {
    spelling: "keel",
    run: (ed, { argument }) => inKeel(ed, () => runWith({ interactive: true }, argument || "execute-command")),
  },
];
