// Typing brackets and quotes in pairs. Someone who types every closer anyway gets just the text that they typed.

import { type ChangeSpec, EditorSelection, type SelectionRange } from "@codemirror/state";
import { type TextBuffer, textHooks } from "keel/core";
import { quotesOf } from "./languages/define";
import { longestLine, scanTo } from "./languages/layout/scan";
import { addPending, pendingAt } from "./pending-pairs";
import { skip } from "./steps";

const brackets: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
/** A pair is made only before one of these, or at the end of a line. */
const roomy = /^[\s)\]}>;:,.=]?$/;
/** Python's `f"` and Rust's `b"` start a string, where a quote after any other word does not. */
const beforeQuote = /(?:^|[^\p{L}\p{N}_'"`\\])(?:[bfrtuL]|[bf]r|r[bf]|u8)?$/u;

interface Typed {
  readonly changes: ChangeSpec;
  readonly range: SelectionRange;
  /** What was put after the point. */
  readonly closer?: string;
}

export function closerOf(buffer: TextBuffer, opener: string): string | undefined {
  return brackets[opener] ?? (opener && (quotesOf(buffer) || '"').includes(opener) ? opener : undefined);
}

/** What kind of text the point is in before a character is typed, and after. */
function kindsAround(buffer: TextBuffer, position: number, typed: string): [before: string, after: string] {
  const line = buffer.state.doc.lineAt(position);
  const scan = quotesOf(buffer) && line.length <= longestLine ? scanTo(buffer, position) : undefined;
  const start = buffer.state.sliceDoc(Math.max(line.from, position - longestLine), position);
  const kind = (text: string): string => {
    if (scan) return scan.proseAfter(text)?.kind ?? "code";
    return text.replace(/\\./g, "").split('"').length % 2 === 0 ? "string" : "code";
  };
  return [kind(start), kind(start + typed)];
}

function typeAt(buffer: TextBuffer, { from, to, anchor, head }: SelectionRange, typed: string): Typed {
  const { state } = buffer;
  const closer = closerOf(buffer, typed);
  const put = (end: number, after = ""): Typed => ({
    changes: { from, to: end, insert: typed + after },
    range: EditorSelection.cursor(from + typed.length),
    closer: after,
  });
  if (from < to) {
    if (!closer) return put(to);
    const changes = [
      { from, insert: typed },
      { from: to, insert: closer },
    ];
    return { changes, range: EditorSelection.range(anchor + 1, head + 1) };
  }
  const [before, after] = kindsAround(buffer, from, typed);
  const isQuote = closer === typed;
  // Return leaves a closing bracket on a line below.
  const next = closer ? from : skip(state.doc, from, true, /\s/);
  const waiting = pendingAt(buffer, next);
  const closes = isQuote ? before === "string" && after !== "string" : before === "code";
  if (waiting?.[0] === typed && closes) return put(next + waiting.length);
  if (!closer || !(waiting || roomy.test(state.sliceDoc(to, to + 1)))) return put(to);
  if (!isQuote) return put(to, after === "code" ? closer : "");
  if (before !== "code" || after !== "string") return put(to);
  const start = state.sliceDoc(Math.max(state.doc.lineAt(from).from, from - longestLine), from);
  if (start.endsWith(typed + typed)) {
    const nest = scanTo(buffer, from)?.proseAfter(start + typed);
    return put(to, nest?.kind === "string" && nest.close.length === 3 ? nest.close : "");
  }
  return put(to, typed === "`" || beforeQuote.test(start.slice(-4)) ? closer : "");
}

export function typeBracket(buffer: TextBuffer, bracket: string): void {
  textHooks.beforeSelfInsert.emit(buffer, bracket);
  const closers: (string | undefined)[] = [];
  const spec = buffer.state.changeByRange((range) => {
    const { closer, ...typed } = typeAt(buffer, range, bracket);
    closers.push(closer);
    return typed;
  });
  buffer.dispatch({ ...spec, userEvent: "input.type.pair", scrollIntoView: true });
  for (const [index, { head }] of buffer.state.selection.ranges.entries()) {
    if (closers[index]) addPending(buffer, head, closers[index]);
  }
  textHooks.afterSelfInsert.emit(buffer, bracket);
}
