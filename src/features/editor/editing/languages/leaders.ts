// Someone who types a bullet, a star or the end of a comment that Return has just supplied gets it once.

import type { ChangeSpec } from "@codemirror/state";
import type { TextBuffer } from "keel/core";
import { scanTo } from "./layout/scan";

interface Leader {
  readonly from: number;
  readonly text: string;
  /** A slash has turned the star into the comment's end, in place of this one below. */
  readonly ended?: string;
}

const leaders = new WeakMap<TextBuffer, Leader>();

/** Notes what Return has put at the start of the line. */
export function noteLeader(buffer: TextBuffer): void {
  const { line, position } = buffer.point;
  const text = buffer.state.sliceDoc(line.from, position);
  if (/\S/.test(text)) leaders.set(buffer, { from: line.from, text });
  else leaders.delete(buffer);
}

const endAfter = ({ state }: TextBuffer, position: number): string =>
  /^\n[ \t]*\*\/(?=\n|$)/.exec(state.sliceDoc(position, position + 200))?.[0] ?? "";

/** `start` is the line at `from`, up to what has just been typed. */
export function absorbLeader(buffer: TextBuffer, from: number, start: string): ChangeSpec | undefined {
  const to = from + start.length;
  const leader = leaders.get(buffer)?.from === from ? leaders.get(buffer) : undefined;
  const { text = "", ended } = leader ?? {};
  const star = from + text.length - 1;
  if (ended !== undefined) {
    leaders.delete(buffer);
    // The slash was the start of a path, or of a comment in an example.
    if (start.startsWith(`${text.trimEnd()}/`) && /\/\S+$/.test(start)) {
      return [
        { from: star, insert: " " },
        { from: to, insert: ended },
      ];
    }
  }
  const typed = leader && start.startsWith(text) ? start.slice(text.length) : undefined;
  const mayEnd = start.endsWith("*/") || (typed === "/" && text.trim() === "*");
  if (mayEnd && scanTo(buffer, from)?.proseAfter(start.slice(0, -1))?.kind === "comment") {
    const end = endAfter(buffer, to);
    if (typed === "/") leaders.set(buffer, { from, text, ended: end });
    return [typed === "/" || typed === "*/" ? { from: star, to: to - 1 } : [], { from: to, to: to + end.length }];
  }
  const marker = text.trimStart();
  if (typed === undefined || (typed !== marker && `${typed}[ ] ` !== marker)) return undefined;
  leaders.delete(buffer);
  return { from: from + text.length - marker.length, to: from + text.length };
}
