// `:substitute`, and the commands that repeat it.

import { echo, UserError } from "keel/core";
import { after } from "../document/characters";
import { compare, type Pos } from "../document/lines";
import type { Editor } from "../editor";
import { nextKey } from "../input";
import { memory } from "../memory";
import { escapeKey } from "../notation";
import { type Match, Pattern, splitPattern } from "../patterns/pattern";
import { expand, withTilde } from "../patterns/replacement";
import { highlight, notFound } from "../patterns/search";
import { type ExCall, type ExCommand, refuseTrailing } from "./command";

interface Parts {
  readonly source?: string;
  readonly replacement?: string;
  /** The flags and the count. */
  readonly tail: string;
  readonly length: number;
}

function split(argument: string, takesPattern: boolean): Parts {
  const delimiter = takesPattern ? /^[^\w\s|"&\\]/.exec(argument)?.[0] : undefined;
  const ending = (rest: string): Pick<Parts, "tail" | "length"> => {
    const [tail = ""] = /^[^|]*/.exec(rest) ?? [];
    return { tail, length: argument.length - rest.length + tail.length };
  };
  if (!delimiter) return ending(argument);
  const [source, rest = ""] = splitPattern(argument.slice(1), delimiter);
  let end = 0;
  while (end < rest.length && rest[end] !== delimiter) end += rest[end] === "\\" ? 2 : 1;
  return { source, replacement: rest.slice(0, end), ...ending(rest.slice(end + 1)) };
}

/** The matches from some lines, in the text as it is before any is replaced. */
function* matchesIn(ed: Editor, pattern: Pattern, first: number, last: number, all: boolean): Generator<Match> {
  const { lines } = ed;
  let from: Pos = { line: first, col: 0 };
  let previousEnd: Pos | undefined;
  while (from.line <= last) {
    const match = pattern.match(from.line, from.col);
    const nextLine = { line: from.line + 1, col: 0 };
    if (!match || match.start.line > lines.count) {
      from = nextLine;
      continue;
    }
    const { start, end } = match;
    const text = lines.get(end.line);
    // An empty match right after another does not count.
    const repeats = previousEnd && compare(end, previousEnd) === 0 && compare(start, end) === 0;
    if (!repeats) yield match;
    previousEnd = end;
    const col = repeats ? after(text, end.col) : end.col;
    const goesOn = end.line > from.line || (all && (col < text.length || (pattern.reach > 0 && col > from.col)));
    from = goesOn ? { line: end.line, col } : nextLine;
  }
}

async function substitute(ed: Editor, call: ExCall, name: "s" | "&" | "~"): Promise<void> {
  const { lines, marks } = ed;
  const { source, tail, ...given } = split(call.argument, name === "s");
  const earlier = memory.substitution;
  const [, keeps, own = "", digits, rest = ""] = /^(&?)([cegiInp#lr]*)\s*(\d*)(.*)/s.exec(tail) ?? [];
  refuseTrailing(rest);
  const flags = (keeps ? (earlier?.flags ?? "") : "") + own;
  const usesLast = source === "" || name === "~" || flags.includes("r");
  const query = source ? { source } : usesLast ? memory.query : earlier?.query;
  const written = given.replacement ?? earlier?.replacement;
  if (!query || written === undefined) throw new UserError(`There is no earlier ${query ? "substitution" : "pattern"}`);
  const letter = /[iI](?!.*[iI])/.exec(flags)?.[0];
  const pattern = new Pattern(ed, query, letter ? letter === "i" : undefined);
  const template = withTilde(ed, written);
  Object.assign(memory, { query, substitution: { query, replacement: written, flags } });
  if (!template.startsWith("\\=")) memory.replacement = template;
  highlight(ed, pattern);

  const [first, last] = digits
    ? [call.last, Math.min(call.last + Number(digits) - 1, lines.count)]
    : [call.first, call.last];
  const all = (flags.split("g").length % 2 === 0) !== ed.options.gdefault;
  const found = Array.from(matchesIn(ed, pattern, first, last, all), (match) => {
    return { match, from: lines.offset(match.start), to: lines.offset(match.end) };
  });
  if (found.length === 0) {
    if (flags.includes("e") || marks.queue) return;
    throw notFound(ed, pattern);
  }
  const lineCount = new Set(found.map(({ match }) => match.start.line)).size;
  marks.jumpFrom(ed.cursor);
  if (flags.includes("n")) ed.moveTo(ed.firstNonBlank(ed.cursor.line));
  if (flags.includes("n")) return echo(`${plural(found.length, "match", "es")} on ${plural(lineCount, "line")}`);

  lines.checkWritable();
  const { goal, cursor, savedLine } = ed;
  const { count } = lines;
  let [asks, moved, done] = [flags.includes("c"), 0, 0];
  let joint: Pos | undefined;
  for (const { match, from, to } of found) {
    const start = lines.at(from + moved);
    ed.moveTo(asks ? start : { ...start, col: 0 });
    const answer = asks ? await ask(ed, template) : "y";
    if (answer === "q" || answer === escapeKey) break;
    if (answer === "n") continue;
    asks &&= answer !== "a";
    const text = expand(ed, template, match);
    ed.cursor = lines.replace(start, lines.at(to + moved), text);
    moved += text.length - (to - from);
    done++;
    if (asks) ed.cursor = { ...start, col: 0 };
    if (from < to) joint = start;
    if (answer === "l") break;
  }
  if (done > 0) marks.bracket({ line: first, col: 0 }, { line: ed.cursor.line, col: 0 });
  if (!asks) ed.moveTo(ed.firstNonBlank(ed.cursor.line));
  // This one is a join, and leaves the cursor as `gJ` does.
  if (source === "\\n" && !template && !asks) ed.moveTo(joint ?? cursor);
  if (source === undefined && goal === Infinity) [ed.cursor, ed.goal] = [lines.endOf(ed.cursor.line), goal];
  ed.substituted = true;
  // `U` takes no notice of a substitution.
  ed.savedLine = lines.count === count ? savedLine : undefined;
  if (done > 2 && !marks.queue) echo(`${done} substitutions on ${plural(lineCount, "line")}`);
}

const plural = (count: number, noun: string, ending = "s"): string => `${count} ${noun}${count === 1 ? "" : ending}`;

async function ask(ed: Editor, template: string): Promise<string> {
  const { doc } = ed.lines;
  for (;;) {
    const key = await nextKey(ed, { label: `Replace with ${template}? (y/n/a/q/l)` });
    if (!ed.lines.doc.eq(doc)) throw new UserError("The text changed meanwhile");
    if (/^[ynaql]$/.test(key) || key === escapeKey) return key;
  }
}

export const substituteCommands = (["s", "&", "~"] as const).map(
  (name): ExCommand => ({
    spelling: name === "s" ? "s[ubstitute]" : name,
    unforced: true,
    length: (argument) => split(argument, name === "s").length,
    run: (ed, call) => substitute(ed, call, name),
  }),
);
