import { countColumn, type SelectionRange } from "@codemirror/state";
import { type Region, readClipboard, type TextBuffer } from "keel/core";
import { expand, type Surroundings } from "./expand";
import { Fields } from "./fields";
import type { InsertOptions } from "./index";
import { start } from "./session";
import { variablesAt } from "./variables";

/** A snippet's tabs are steps of indentation, and its lines start where the line that it goes into does. */
function indenter(buffer: TextBuffer, position: number): Surroundings["indent"] {
  const line = buffer.state.doc.lineAt(position);
  const margin = /^[ \t]*/.exec(line.text.slice(0, position - line.from))?.[0] ?? "";
  const tabs = buffer.setting("indentWithTabs");
  const width = buffer.setting(tabs ? "tabWidth" : "indentWidth");
  return (blanks) => {
    const columns = countColumn(blanks, width);
    return (
      margin + (tabs ? "\t".repeat(Math.floor(columns / width)) + " ".repeat(columns % width) : " ".repeat(columns))
    );
  };
}

/** What is replaced at each cursor. The others reach as far as the main one only over the same text. */
function regionsOf({ state }: TextBuffer, before: number, after: number): Region[] {
  const lead = ({ from }: SelectionRange): string => state.sliceDoc(Math.max(0, from - before), from);
  const tail = ({ to }: SelectionRange): string => state.sliceDoc(to, to + after);
  const { main, ranges } = state.selection;
  let end = 0;
  return ranges.map((range) => {
    const from = Math.max(end, range.from - (lead(range) === lead(main) ? lead(main).length : 0));
    end = Math.max(from, range.to + (tail(range) === tail(main) ? tail(main).length : 0));
    return { from, to: end };
  });
}

export async function insert(buffer: TextBuffer, body: string, options: InsertOptions): Promise<void> {
  const { before = 0, after = 0, indent = true } = options;
  const clipboard = body.includes("CLIPBOARD") ? await readClipboard() : "";
  const plans = regionsOf(buffer, before, after).map((region, cursor) => {
    const variable = variablesAt(buffer, cursor, clipboard);
    return { ...region, ...expand(body, { variable, indent: indent ? indenter(buffer, region.from) : undefined }) };
  });
  let shift = 0;
  const copies = plans.map((plan) => {
    const copy = new Fields(plan, plan.from + shift);
    shift += plan.text.length - (plan.to - plan.from);
    return copy;
  });
  const changes = plans.map(({ from, to, text }) => ({ from, to, insert: text }));
  if (buffer.keyscheme === "vi-normal" && !buffer.readOnly) await buffer.enableMode("vi-insert-mode");
  const endStep = buffer.beginUndoGroup();
  try {
    buffer.dispatch({ changes });
  } finally {
    endStep();
  }
  await start(buffer, copies);
}
