// Return in a comment.

import type { ChangeSpec } from "@codemirror/state";
import type { TextBuffer } from "keel/core";
import { isPending } from "../pending-pairs";
import { blanks, lineBelow } from "./columns";
import { languageOf } from "./define";
import type { Scan } from "./layout/scan";

/** What Return puts in place of the text from `from` to the point. */
export interface Break {
  readonly from: number;
  readonly insert: string;
  /** What goes after the point. */
  readonly after?: string;
  /** Changes further down. */
  readonly also?: ChangeSpec;
}

/** The comments that document what follows them, in Rust, Zig, C#, Swift, Lua, R and others. */
const docLeader = /^(?:\/\/[/!]|---|#'|--\s?\|)(?![-/])/;

function breakRemark(buffer: TextBuffer, scan: Scan, position: number): Break | undefined {
  const line = buffer.state.doc.lineAt(position);
  const before = line.text.slice(0, position - line.from);
  const [, margin = "", leader = "", gap = ""] = /^(\s*)([/#;%-]+[!']?)([ \t]*)/.exec(before) ?? [];
  if (scan.proseAfter(margin + leader)?.kind !== "remark" || leader === "#!") return undefined;
  // A closer that waits after the comment is no part of it.
  if (isPending(buffer, position)) return undefined;
  const splits = /\S/.test(line.text.slice(before.length));
  if (!splits && !docLeader.test(leader)) return undefined;
  const isEmpty = !splits && gap !== "" && before.length === (margin + leader + gap).length;
  if (isEmpty) return { from: line.from, insert: margin };
  return { from: position, insert: `\n${margin}${leader}${gap || " "}` };
}

function isClosed({ state }: TextBuffer, position: number): boolean {
  return /\/\*|\*\//.exec(state.sliceDoc(position, position + 20_000).replace(/\S\/\*/g, ""))?.[0] === "*/";
}

function breakBlock(buffer: TextBuffer, scan: Scan, position: number, closes: boolean): Break | undefined {
  const line = buffer.state.doc.lineAt(position);
  const [before, rest] = [line.text.slice(0, position - line.from), line.text.slice(position - line.from).trim()];
  const [, margin = "", star, gap = ""] = /^(\s*)(\/\*+!?|\*+)?([ \t]*)/.exec(before) ?? [];
  if (!star) return undefined;
  const isEmpty = before.length === (margin + star + gap).length;
  if (star.startsWith("/")) {
    if (star === "/*" && !scan.isStarred) return undefined;
    const below = lineBelow(buffer, position) ?? "";
    // A comment that is there already, and has no stars, is left so.
    if (!rest && isClosed(buffer, position) && !/^\s*(?:\*|$)/.test(below)) return undefined;
    const parts = isEmpty && rest === "*/";
    const after = parts ? `\n${margin} ` : closes && !rest && !isClosed(buffer, position) ? `\n${margin} */` : "";
    return {
      from: position - (isEmpty ? gap.length : 0),
      insert: `\n${margin} ${rest === "*/" && !parts ? "" : "* "}`,
      after,
    };
  }
  if (rest.startsWith("*/")) return { from: position, insert: `\n${margin}` };
  if (isEmpty && gap && !rest && !isClosed(buffer, position)) {
    const next = scan.copy();
    next.read(`${margin}*/`);
    return { from: line.from, insert: `${margin}*/\n${blanks(buffer, next.place("")) || margin.slice(0, -1)}` };
  }
  // A star that was typed out of habit, after the one that Return put there, makes a blank line too.
  const isBlank = isEmpty || before === `${margin}* *`;
  return { from: isBlank ? line.from + (margin + star).length : position, insert: `\n${margin}${star} ` };
}

/** What Return does at a position, if that is in a comment that goes on. With `closes`, a new one gets its end. */
export function breakComment(buffer: TextBuffer, scan: Scan, position: number, closes: boolean): Break | undefined {
  const { doc } = buffer.state;
  const nest = scan.proseAfter(doc.sliceString(doc.lineAt(position).from, position));
  if (nest?.kind === "remark" && languageOf(buffer)?.comment) return breakRemark(buffer, scan, position);
  return nest?.kind === "comment" && nest.close === "*/" ? breakBlock(buffer, scan, position, closes) : undefined;
}
