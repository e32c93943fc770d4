// New lines, with their indentation.

import { run } from "keel/core";
import { languageOf } from "../../editing/languages/define";
import { columnOf, indentLength, isBlankLine } from "../document/characters";
import type { Editor } from "../editor";
import { blanks } from "../options";
import { inKeel } from "../selection";

/** Whether Keel's own commands lay the text out as it is typed. Plain text is left to Vim's rules. */
export function isCode({ buffer, options }: Editor): boolean {
  const { grammar, quotes = "" } = languageOf(buffer) ?? {};
  return options.autoindent && !!(grammar || quotes);
}

function indentFrom({ options }: Editor, text: string): string {
  return options.autoindent ? blanks(options, 0, columnOf(text, indentLength(text), options.tabstop)) : "";
}

/** Breaks the line at the cursor. With `bare`, the line has only indentation that it need not keep. */
export async function breakLine(ed: Editor, bare = false): Promise<void> {
  const { cursor, text, lines } = ed;
  const head = text.slice(0, cursor.col);
  if (isCode(ed)) {
    ed.editing(cursor.line);
    await inKeel(ed, () => run("newline-and-indent"));
    return;
  }
  const skipped = ed.options.autoindent ? indentLength(text.slice(cursor.col)) : 0;
  const from = bare && isBlankLine(head) ? { ...cursor, col: 0 } : cursor;
  ed.moveTo(lines.replace(from, { ...cursor, col: cursor.col + skipped }, `\n${indentFrom(ed, head)}`));
}

/** Makes an empty line below or above the cursor's. */
export async function openLine(ed: Editor, below: boolean): Promise<void> {
  const { lines, text } = ed;
  const { line } = ed.cursor;
  const previous = below ? line : line - 1;
  ed.editing();
  // Above a line, only a closing bracket or the like calls for other indentation than its own.
  if (
    isCode(ed) &&
    (below ||
      (previous > 0 && (/^\s*([)\]}]|<\/|end\b|else\b|$)/.test(text) || ed.indentOf(previous) > ed.indentOf(line))))
  ) {
    const old = lines.get(previous);
    ed.moveTo(lines.endOf(previous));
    await breakLine(ed);
    // Return may end a list or trim a line, which opening a line does not.
    if (ed.cursor.line > previous) return void (lines.get(previous) !== old && lines.set(previous, old));
    lines.set(previous, old);
  }
  const indent = indentFrom(ed, text);
  lines.insert(previous, [indent]);
  ed.moveTo({ line: previous + 1, col: indent.length });
}
