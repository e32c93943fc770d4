// The motions and text objects, by their keys.

import { after, blankKind, isBlank } from "../document/characters";
import { compare, type Pos } from "../document/lines";
import { type Call, type Editor, fail } from "../editor";
import { nextChar } from "../input";
import { memory } from "../memory";
import { askForSearch, searchLine } from "../patterns/search";
import { bracketObject, toEnclosing, toLandmark, toMatch } from "./brackets";
import { toMark, toNearestMark } from "./marks";
import { found, matchObject, searchAgain, searchWord } from "./matches";
import { byParagraphs, bySentences, paragraphObject, sentenceObject } from "./prose";
import { quoteObject, tagObject } from "./quotes";
import { byRows, inRow, linesAway, toLine, toScreenLine } from "./screen";
import type { Motion, Target } from "./target";
import { findInLine, Words, wordObject } from "./words";

function vertically(ed: Editor, by: number): Target {
  const goal = ed.wantedColumn;
  return { to: ed.atColumn(linesAway(ed, by), goal), kind: "line", goal };
}

async function overRows(ed: Editor, by: number): Promise<Target> {
  const to = await byRows(ed, by);
  if (to) return { to, kind: "exclusive" };
  const target = vertically(ed, by);
  const line = ed.cursor.line + by;
  if (!ed.options.wrap || (line >= 1 && line <= ed.lines.count)) return { ...target, kind: "exclusive" };
  ed.cursor = target.to;
  return fail();
}

/** `flag` is the letter in `whichwrap` that lets the key go on to another line. */
const left =
  (flag: string): Motion =>
  (ed, { count, operator }) => {
    let [to, takesBreak] = [ed.cursor, false];
    for (
      let steps = count;
      steps > 0 && (to.col > 0 || (to.line > 1 && ed.options.whichwrap.includes(flag)));
      steps--
    ) {
      takesBreak ||= to.col === 0 && /^[dc]$/.test(operator ?? "") && ed.lines.get(to.line - 1) !== "";
      to = ed.lines.previous(to, !takesBreak && !ed.pastEnd) ?? to;
    }
    return to === ed.cursor && !operator ? fail() : { to, kind: "exclusive", takesBreak };
  };

const right =
  (flag: string): Motion =>
  (ed, { count, operator }) => {
    const { lines } = ed;
    let to = ed.cursor;
    for (let steps = count; steps > 0; steps--) {
      const next = lines.next(to, !operator && !ed.pastEnd);
      if (!next || (next.line > to.line && !ed.options.whichwrap.includes(flag))) break;
      to = next;
    }
    return to === ed.cursor && !operator ? fail() : { to, kind: "exclusive" };
  };

/** A motion that ends after a line's last character takes that character instead. */
function onCharacter(ed: Editor, target: Target): Target {
  const { to } = target;
  if (ed.visual || to.col === 0 || ed.lines.char(to) || compare(to, ed.cursor) <= 0) return target;
  return { ...target, to: ed.lines.clip(to), kind: "inclusive" };
}

/** Takes steps. Running out of text fails, but leaves the cursor where it got to. */
function walk(ed: Editor, count: number, step: (from: Pos, last: boolean) => Pos | undefined, edge?: Pos): Pos {
  let pos = ed.cursor;
  for (let steps = count; steps > 0; steps--) {
    const next = step(pos, steps === 1);
    if (!next) {
      if (edge) return edge;
      ed.moveTo(pos);
      fail();
    }
    pos = next;
  }
  return pos;
}

function byWords(ed: Editor, { name, count, operator }: Call): Target {
  const { lines, cursor } = ed;
  const words = new Words(ed, /[WEB]/.test(name));
  const textEnd = lines.endOf(lines.count);
  const kind = name.toLowerCase();
  if (kind === "b" || kind === "ge") {
    // Steps that are left over are forgiven if the last one ran into the start of the text.
    const ranOut = (at: Pos): boolean =>
      lines.get(1) !== "" && (kind === "b" || words.runLast(at).col > 0 || isBlank(lines.char(at)));
    const back = (from: Pos): Pos | undefined =>
      (kind === "b" ? words.previousStart(from) : words.previousEnd(from)) ??
      (from !== cursor && ranOut(from) ? from : undefined);
    return { to: walk(ed, count, back), kind: kind === "b" ? "exclusive" : "inclusive" };
  }
  const changesWord = kind === "w" && operator === "c" && lines.char(cursor) && !isBlank(lines.char(cursor));
  const step = (from: Pos, last: boolean): Pos | undefined => {
    if (changesWord && from === cursor && words.kind(from) !== blankKind) return words.runLast(from);
    if (kind === "e" || changesWord) return words.nextEnd(from);
    const atLast = from.line === textEnd.line && after(lines.get(from.line), from.col) >= textEnd.col;
    return atLast ? undefined : words.nextStart(from, last && !!operator);
  };
  try {
    const to = walk(ed, count, step, operator ? textEnd : undefined);
    return onCharacter(ed, { to, kind: kind === "e" || changesWord ? "inclusive" : "exclusive" });
  } catch (error) {
    ed.moveTo(textEnd);
    throw error;
  }
}

async function find(ed: Editor, { name, count }: Call): Promise<Target> {
  const again = name === ";" || name === ",";
  if (!again) memory.find = { char: await nextChar(ed), forward: /[ft]/.test(name), till: /t/i.test(name) };
  const { char, till, forward: was } = memory.find ?? fail();
  const forward = was !== (name === ",");
  const to = findInLine(ed, char, forward, till, count, again && till && count === 1);
  return { to, kind: forward ? "inclusive" : "exclusive" };
}

function toLineEnd(ed: Editor, { count }: Call): Target {
  ed.goal = Infinity;
  return { to: ed.atColumn(linesAway(ed, count - 1), Infinity), kind: "inclusive", goal: Infinity };
}

function toSection(ed: Editor, { name, count, operator }: Call): Target {
  const target = byParagraphs(ed, name.startsWith("]"), count, name[0] === name[1] ? "{" : "}");
  return operator ? target : { ...target, to: ed.firstNonBlank(target.to.line) };
}

const inLine = (ed: Editor, col: number): Target => ({ to: { line: ed.cursor.line, col }, kind: "exclusive" });
const toColumn = (ed: Editor, goal: number): Target => ({ ...inLine(ed, ed.atColumn(ed.cursor.line, goal).col), goal });
const toIndent = (ed: Editor, by: number): Target => ({ to: ed.firstNonBlank(linesAway(ed, by)), kind: "line" });

/** Turns a table whose headings name several keys into one with a key for each. */
export function byKey<T>(
  table: readonly (readonly [keys: string | readonly string[], value: T])[],
): ReadonlyMap<string, T> {
  return new Map(
    table.flatMap(([keys, value]) => (typeof keys === "string" ? keys.split(" ") : keys).map((key) => [key, value])),
  );
}

export const motions = byKey<Motion>([
  ["h", left("h")],
  ["<Left>", left("<")],
  ["\b", left("b")],
  ["l", right("l")],
  ["<Right>", right(">")],
  [[" "], right("s")],
  ["j <Down> \n \x0e", (ed, { count }) => vertically(ed, count)],
  ["k <Up> \x10", (ed, { count }) => vertically(ed, -count)],
  ["gj g<Down>", (ed, { count }) => overRows(ed, count)],
  ["gk g<Up>", (ed, { count }) => overRows(ed, -count)],
  ["+ \r", (ed, { count }) => toIndent(ed, count)],
  ["-", (ed, { count }) => toIndent(ed, -count)],
  ["_", (ed, { count }) => toIndent(ed, count - 1)],
  ["0 <Home>", (ed) => inLine(ed, 0)],
  ["^", (ed) => inLine(ed, ed.firstNonBlank(ed.cursor.line).col)],
  ["$ <End>", toLineEnd],
  ["g0 g^ gm g$", inRow],
  [
    "g_",
    (ed, { count }) => {
      const line = linesAway(ed, count - 1);
      return {
        to: ed.lines.clip({ line, col: ed.lines.get(line).replace(/[ \t]+$/, "").length - 1 }),
        kind: "inclusive",
      };
    },
  ],
  ["|", (ed, { count }) => toColumn(ed, count - 1)],
  ["gM", (ed, { given = 50 }) => toColumn(ed, Math.floor((ed.column(ed.lines.endOf(ed.cursor.line)) * given) / 100))],
  ["w W b B e E ge gE", byWords],
  ["f F t T ; ,", find],
  ["G", (ed, { given }) => toLine(ed, given ?? ed.lines.count, true)],
  ["gg", (ed, { count }) => toLine(ed, count, true)],
  [
    "%",
    (ed, { given }) =>
      !given ? toMatch(ed) : given > 100 ? fail() : toLine(ed, Math.ceil((ed.lines.count * given) / 100), true),
  ],
  ["H M L", toScreenLine],
  ["( )", (ed, { name, count }) => onCharacter(ed, bySentences(ed, name === ")", count))],
  ["{ }", (ed, { name, count }) => byParagraphs(ed, name === "}", count)],
  ["[[ ]] [] ][", toSection],
  ["[( [{ ]) ]}", (ed, { name, count }) => toEnclosing(ed, name.charAt(1), name.startsWith("]"), count)],
  [
    "[m ]m [M ]M [* ]* [/ ]/ [# ]#",
    (ed, { name, count }) => toLandmark(ed, name.charAt(1), name.startsWith("]"), count),
  ],
  ["' ` g' g`", async (ed, call) => toMark(ed, await nextChar(ed, false), call)],
  ["[' [` ]' ]`", toNearestMark],
  [
    "/ ?",
    async (ed, { name, count }) => found(ed, searchLine(ed, name, await askForSearch(ed, name), ed.cursor, count)),
  ],
  ["n N", searchAgain],
  ["* # g* g#", searchWord],
  ["gn gN", matchObject],
]);

const objects = byKey<(ed: Editor, around: boolean, count: number, key: string) => Target>([
  ["w W", (ed, around, count, key) => wordObject(ed, around, count, key === "W")],
  ["s", (ed, around, count) => sentenceObject(ed, around, count)],
  ["p", paragraphObject],
  ["( ) b", (ed, around, count) => bracketObject(ed, around, count, "(")],
  ["{ } B", (ed, around, count) => bracketObject(ed, around, count, "{")],
  ["[ ]", (ed, around, count) => bracketObject(ed, around, count, "[")],
  ["< >", (ed, around, count) => bracketObject(ed, around, count, "<")],
  ["\" ' `", quoteObject],
  ["t", tagObject],
]);

/** What follows `i` or `a`. */
export const textObject: Motion = async (ed, { name, count }) => {
  const key = await nextChar(ed, false);
  ed.goal = undefined;
  return (objects.get(key) ?? fail())(ed, name === "a", count, key);
};
