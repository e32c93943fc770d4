// The motions that search.

import { UserError } from "keel/core";
import { compare, type Pos } from "../document/lines";
import type { Call, Editor } from "../editor";
import { memory } from "../memory";
import { type Match, usePattern } from "../patterns/pattern";
import { findMatch, highlight, lastOf, notFound, search } from "../patterns/search";
import { literal } from "../patterns/translate";
import type { Target } from "./target";
import { wordAtCursor } from "./words";

export function found(ed: Editor, to: Pos): Target {
  const from = memory.search?.offset?.from;
  const kind = from === "line" ? "line" : from === "end" ? "inclusive" : "exclusive";
  return { to: ed.lines.clip(to, ed.pastEnd), kind, jump: true, large: true };
}

export function searchAgain(ed: Editor, { name, count }: Call): Target {
  const pattern = usePattern(ed, "");
  const { forward = true, offset } = memory.search ?? {};
  highlight(ed, pattern);
  const by = (times: number): Target =>
    found(ed, search(ed, pattern, ed.cursor, forward === (name === "n"), times, offset));
  const target = by(count);
  return compare(target.to, ed.cursor) === 0 ? by(count + 1) : target;
}

export function searchWord(ed: Editor, { name, count }: Call): Target {
  const word = wordAtCursor(ed);
  if (!word) throw new UserError("There is no word at the cursor");
  const { pcre, magic } = ed.options;
  const text = pcre ? literal(word.text) : word.text.replace(magic ? /[\\/.*~[^$]/g : /[\\/^$]/g, "\\$&");
  const whole = pcre ? `(?<![\\p{L}\\p{N}_])${text}(?![\\p{L}\\p{N}_])` : `\\<${text}\\>`;
  const forward = name.endsWith("*");
  memory.query = { source: word.isWord && !name.startsWith("g") ? whole : text, exactCase: true };
  memory.search = { forward };
  const pattern = usePattern(ed, "");
  highlight(ed, pattern);
  return found(ed, search(ed, pattern, word.start, forward, count));
}

/** `gn` and `gN`: the match at the cursor, or the next. */
export function matchObject(ed: Editor, { name, count }: Call): Target {
  const [pattern, forward] = [usePattern(ed, ""), name === "gn"];
  const { visual } = ed;
  let [from, match]: [Pos, Match?] = [ed.cursor];
  for (let steps = 0; steps < count; steps++) {
    const [pos, least] = [from, steps > 0 || visual ? 1 : 0];
    const beyond = (one: Match): boolean =>
      (forward ? compare(lastOf(ed, one), pos) : compare(pos, one.start)) >= least;
    match = findMatch(ed, pattern, pos.line, forward, beyond);
    if (!match) throw notFound(ed, pattern, forward);
    from = forward ? lastOf(ed, match) : match.start;
  }
  highlight(ed, pattern);
  const other = match ? (forward ? match.start : lastOf(ed, match)) : from;
  return { start: visual?.anchor ?? other, to: from, kind: "inclusive", shape: "char" };
}
