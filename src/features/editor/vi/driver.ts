// Runs commands until the typeahead is used up.

import { UserError } from "keel/core";
import { after } from "./document/characters";
import { type Driver, type Editor, Failure } from "./editor";
import { splitStep } from "./edits/undo";
import { runEx } from "./ex/index";
import { feed } from "./input";
import { runCommand } from "./normal";
import { endVisual } from "./selection";
import { leaveInsert, typeKey } from "./typing/keys";
import { startInsert } from "./typing/state";

const deepest = 200;
/** Commands in one run of keys. More is a macro or a mapping that never ends. */
const mostSteps = 1_000_000;
let depth = 0;

/** Goes back to typing after the one command that `C-o` allows. */
function resumeTyping(ed: Editor, { replacing, endOf }: NonNullable<Editor["resume"]>, goal: number): void {
  const { line, col } = ed.cursor;
  ed.resume = undefined;
  const wasAtEnd = (endOf === line && !/^[0^]$/.test(ed.keys.join(""))) || goal > ed.lastColumn(ed.cursor);
  if (ed.insertion) return;
  if (wasAtEnd && after(ed.text, col) === ed.text.length) ed.cursor = ed.lines.endOf(line);
  splitStep(ed);
  startInsert(ed, { replaced: replacing ? [] : undefined });
}

export async function step(ed: Editor): Promise<void> {
  const { insertion, resume } = ed;
  try {
    await (insertion ? typeKey(ed, insertion) : runCommand(ed));
  } finally {
    ed.cursor = ed.lines.clip(ed.cursor, ed.pastEnd);
    ed.marks.settle(ed.cursor);
    if (resume && !ed.visual) resumeTyping(ed, resume, ed.goal ?? 0);
  }
}

export async function drain(ed: Editor): Promise<void> {
  try {
    for (let steps = 0; ed.typeahead.length > 0 && !ed.buffer.deleted; steps++) {
      if (steps > mostSteps) throw new UserError("The keys never end");
      await step(ed);
    }
  } finally {
    [ed.typeahead, ed.unmapped] = [[], 0];
  }
}

async function normal(ed: Editor, given: readonly string[], remap: boolean): Promise<void> {
  if (depth >= deepest) throw new UserError(":normal calls itself too often");
  const { typeahead, unmapped, scripted, keys, heard, resume } = ed;
  Object.assign(ed, { typeahead: [], unmapped: 0, scripted: true, heard: [], resume: undefined });
  depth++;
  try {
    feed(ed, given, remap);
    await drain(ed);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
  } finally {
    depth--;
    if (ed.insertion) await leaveInsert(ed, ed.insertion);
    if (ed.marks.queue) endVisual(ed);
    Object.assign(ed, { typeahead, unmapped, scripted, keys, heard, resume });
  }
}

export const driver: Driver = { normal, ex: runEx };
