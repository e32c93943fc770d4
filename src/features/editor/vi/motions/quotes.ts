// The objects between quotes, and between tags.

import { before, indentLength, isBlank } from "../document/characters";
import { compare, ordered } from "../document/lines";
import { type Editor, fail } from "../editor";
import { isEscaped } from "./brackets";
import type { Target } from "./target";

function quotesAround(text: string, quote: string, col: number, selecting: 1 | -1 | 0): [open: number, close: number] {
  const all: number[] = [];
  for (let at = text.indexOf(quote); at >= 0; at = text.indexOf(quote, at + 1)) if (!isEscaped(text, at)) all.push(at);
  const index = all.indexOf(col);
  let first: number;
  // Only counting from the line's start tells an opening quote from a closing one.
  if (index >= 0)
    first =
      selecting === 0
        ? index - (index % 2)
        : selecting > 0
          ? Math.min(index + 1, all.length - 2)
          : Math.max(0, index - 2);
  else if (selecting === 0)
    first = Math.max(
      0,
      all.findLastIndex((at) => at < col),
    );
  else {
    const near = selecting > 0 ? all.findIndex((at) => at > col) : all.findLastIndex((at) => at < col);
    first = near < 0 ? fail() : near - (near % 2);
  }
  return [all[first] ?? fail(), all[first + 1] ?? fail()];
}

export function quoteObject(ed: Editor, around: boolean, count: number, quote: string): Target {
  const { text, cursor, visual } = ed;
  const anchor = visual?.anchor ?? cursor;
  if (anchor.line !== cursor.line) fail();
  const [low, high] = ordered(anchor, cursor);
  const selecting = Math.sign(compare(cursor, anchor)) as 1 | -1 | 0;
  let [from, to] = quotesAround(text, quote, cursor.col, selecting);
  const filled = selecting !== 0 && text[low.col - 1] === quote && text[high.col + 1] === quote;
  if (around && isBlank(text[to + 1])) to += indentLength(text.slice(to + 1));
  else if (around) while (isBlank(text[from - 1])) from--;
  const whole = around || count > 1 || filled;
  const at = (col: number): Target["to"] => ({ line: cursor.line, col });
  if (!visual) return { start: at(whole ? from : from + 1), to: at(to), kind: whole ? "inclusive" : "exclusive" };
  const [first, last] = whole ? [at(from), at(to)] : [at(from + 1), at(before(text, to))];
  const shape = visual.shape === "block" ? "block" : "char";
  // A selection that already takes in a quote grows at its cursor only.
  const grows =
    selecting !== 0 &&
    !filled &&
    text.slice(low.col - Number(selecting > 0 && low.col > 0), high.col + 1).includes(quote);
  if (selecting < 0) return { start: grows ? anchor : last, to: first, kind: "inclusive", shape };
  return { start: grows ? anchor : first, to: last, kind: "inclusive", shape };
}

/** How far from the cursor tags are looked for. */
const tagReach = 200_000;

type Element = readonly [from: number, contentFrom: number, contentTo: number, to: number];

/** The elements that have both tags, each before those around it. */
function elements(text: string, offset: number): Element[] {
  const open: { name: string; from: number; to: number }[] = [];
  const found: Element[] = [];
  for (const match of text.matchAll(/<(\/?)([^\s<>/!]+)(?:"[^"]*"|'[^'\n]*'|=>|[^<>])*?(\/?)>/g)) {
    const [name, from] = [match[2]?.toLowerCase() ?? "", offset + match.index];
    const to = from + match[0].length;
    if (match[3]) continue;
    if (!match[1]) open.push({ name, from, to });
    const index = match[1] ? open.findLastIndex((tag) => tag.name === name) : -1;
    const [opening] = index < 0 ? [] : open.splice(index);
    if (opening) found.push([opening.from, opening.to, from, to]);
  }
  return found;
}

export function tagObject(ed: Editor, around: boolean, count: number): Target {
  const { lines, visual, cursor } = ed;
  const [first, last] = ordered(visual?.anchor ?? cursor, cursor);
  const fresh = compare(first, last) === 0;
  const low = lines.offset(fresh ? { ...first, col: Math.max(first.col, indentLength(ed.text)) } : first);
  const high = fresh ? low + 1 : lines.offset(lines.next(last) ?? last);
  const offset = Math.max(0, low - tagReach);
  const enclosing = elements(lines.doc.sliceString(offset, high + tagReach), offset).filter(
    ([from, , , to]) => from <= low && high <= to && (fresh || from < low),
  );
  const [from, contentFrom, contentTo, to] = enclosing[count - 1] ?? fail();
  const whole = around || (!fresh && contentFrom === low && contentTo === high);
  const [start, end] = [lines.at(whole ? from : contentFrom), lines.at(whole ? to : contentTo)];
  if (!visual && (end.col === 0 || compare(start, end) === 0))
    return { start, to: end, kind: "exclusive", takesBreak: true };
  const final = lines.previous(end) ?? end;
  return { start, to: final, kind: "inclusive", shape: "char", takesBreak: true };
}
