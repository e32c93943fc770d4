// The rules for Python and Nim, where a block is what is indented under its heading.

import { alignAfter, type Bracket, type CodeLine, openerOf, type Rules } from "./rules";
import type { Lexicon } from "./tokens";

interface Heading {
  readonly word: string;
  readonly indent: number;
}

interface State {
  /** The headings of the blocks that are open, the innermost last. A line such as `if a: b` counts too. */
  headings: Heading[];
  statement: Heading;
  brackets: (Bracket & { readonly inHeading: boolean })[];
  /** What the last line ended in. */
  end: "heading" | "backslash" | "other";
  /** Where the last line is that a backslash led to. */
  continued?: number;
  /** Where the comment is that came after the last statement. */
  comment?: number;
  blanks: number;
  /** How far the text has been seen to indent the parameters of a definition. */
  hang?: number;
  /** The last bracket that was closed at the start of a line was closed under its contents. */
  closesInside?: boolean;
}

const leaves = /^(?:return|raise|pass|break|continue|\.\.\.)$/;
const compound = /^(?:if|elif|else|for|while|try|except|finally|with|def|class|match|case|when|of)$/;

/** Each word that carries on a statement, with the headings that it may follow: the usual ones, and then the rare. */
const sequels: [start: RegExp, usual: RegExp, rare?: RegExp][] = [
  [/^elif\b[^\w]/, /^(?:if|elif|when|of)$/],
  [/^else *:/, /^(?:if|elif|except|when|of)$/, /^(?:for|while)$/],
  [/^except\b[^\w]/, /^(?:try|except)$/],
  [/^finally *:/, /^(?:try|except|tried)$/],
  [/^case (?![-+*/|&]?=)/, /^case$/],
  [/^of /, /^of$/],
];

function placeSequel({ headings }: State, { text, indent }: CodeLine): number | undefined {
  const [, usual, rare] = sequels.find(([start]) => start.test(text.trimStart())) ?? [];
  if (!usual) return undefined;
  // By taking the line back first, the user picks an outer statement.
  const fits = ({ word, indent: at }: Heading): boolean => usual.test(word) || (at === indent && !!rare?.test(word));
  const within = headings.filter((heading) => heading.indent <= indent);
  const scope = within.slice(within.findLastIndex(({ word }) => word === "def" || word === "class") + 1);
  const found = scope.findLast(fits) ?? scope.findLast(({ word }) => rare?.test(word));
  return (found ?? headings.findLast(fits))?.indent;
}

/** After a blank line in a method, a definition is the next method, unless its parameters say otherwise. */
function placeMethod({ headings, blanks }: State, { text }: CodeLine): number | undefined {
  const start = text.trimStart();
  const isMethod = /^(?:async )?def \w+\((?:self|cls)\b/.test(start);
  const mayBe = /^@|^(?:async )?def (?:\w*$|\w+\((?:s|se|sel|c|cl)?$)/.test(start);
  if (!isMethod && !(mayBe && blanks === 1)) return undefined;
  const inClass = headings.findLastIndex(({ word }) => word === "class");
  return inClass < 0 ? undefined : headings.slice(inClass).find(({ word }) => word === "def")?.indent;
}

function placeStatement(state: State, line: CodeLine, below?: CodeLine): number {
  const { headings, statement, blanks, comment } = state;
  if (state.end === "heading") return statement.indent + line.step;
  const sequel = placeSequel(state, line);
  if (sequel !== undefined) return sequel;
  const around = headings.findLast(({ indent }) => indent < statement.indent);
  const usual = comment ?? (leaves.test(statement.word) ? around?.indent : undefined) ?? statement.indent;
  const method = statement.word === "@" ? undefined : placeMethod(state, line);
  if (method !== undefined) return Math.min(usual, method, line.indent);
  if (blanks >= 2) return 0;
  // A line that is put at the head of a paragraph belongs to that.
  const joins = blanks > 0 && below && /\S/.test(below.text) && headings.some(({ indent }) => indent === below.indent);
  return joins ? Math.min(usual, below.indent) : usual;
}

function place(state: State, line: CodeLine, below?: CodeLine): number {
  const [first] = line.tokens;
  const bracket = state.brackets.at(-1);
  const closed = first?.kind === "close" ? state.brackets[openerOf(state.brackets, first.text)] : undefined;
  if (closed) return state.closesInside ? (closed.inner ?? closed.align ?? closed.base) : closed.base;
  if (bracket) {
    const hang = bracket.base + ((bracket.inHeading && state.hang) || line.step);
    // Lined up, the rest of `if (` would look like the body.
    const hides = bracket.inHeading && bracket.align === state.statement.indent + line.step;
    return bracket.inner ?? (hides ? bracket.base + 2 * line.step : bracket.align) ?? hang;
  }
  if (state.end === "backslash") return state.continued ?? state.statement.indent + line.step;
  return placeStatement(state, line, below);
}

function startStatement(state: State, { tokens, indent }: CodeLine): void {
  const [first, second] = tokens.map(({ text }) => text);
  const before = state.headings.find((heading) => heading.indent === indent);
  const word = (first === "async" ? second : first === "else" && before?.word === "except" ? "tried" : first) ?? "";
  state.headings = state.headings.filter((heading) => heading.indent < indent);
  state.statement = { word, indent };
  state.continued = undefined;
}

function read(opens: RegExp, state: State, line: CodeLine): void {
  const { tokens, indent, inside, text } = line;
  const { brackets } = state;
  const blank = !inside && !/\S/.test(text);
  state.blanks = blank ? state.blanks + 1 : 0;
  if (tokens.length === 0) {
    // A comment at the margin may be code that was put out of use.
    const isLevel = indent === state.statement.indent || state.headings.some((one) => one.indent === indent);
    if (!blank && !inside && isLevel && /^\s*# /.test(text)) state.comment = indent;
    return;
  }
  state.comment = undefined;
  // A bracket that was left open does not swallow the rest of the text.
  if (!inside && /^\s*(?:def|class|return|try|while|elif|except|import)\b/.test(text)) brackets.length = 0;
  const bracket = brackets.at(-1);
  if (bracket && !inside && tokens[0]?.kind !== "close") {
    if (bracket.inHeading && (bracket.inner ?? bracket.align) === undefined) state.hang = indent - bracket.base;
    bracket.inner = indent;
  } else if (bracket && !inside) state.closesInside = indent > bracket.base;
  else if (!bracket && !inside && state.end === "backslash") state.continued = indent;
  else if (!bracket && !inside) startStatement(state, line);
  let level = inside ? (bracket?.inner ?? state.statement.indent) : indent;
  for (const [index, { kind, text }] of tokens.entries()) {
    const inHeading = brackets.length === 0 && /^(?:def|if|elif)$/.test(state.statement.word);
    if (kind === "open") brackets.push({ open: text, base: level, align: alignAfter(line, index), inHeading });
    else if (kind === "close") level = brackets.splice(openerOf(brackets, text))[0]?.base ?? level;
  }
  const last = tokens.at(-1);
  const isHeading = brackets.length === 0 && last?.kind !== "text" && opens.test(last?.text ?? "");
  state.end = last?.text === "\\" ? "backslash" : isHeading ? "heading" : "other";
  const isNew = state.headings.at(-1)?.indent !== state.statement.indent;
  const isOneLine = compound.test(state.statement.word) && tokens.some(({ text }) => text === ":");
  if (isNew && (isHeading || (isOneLine && brackets.length === 0))) state.headings.push(state.statement);
}

/** `opens` matches the token that ends a heading. */
export function offside(lexicon: Lexicon, opens: RegExp): Rules<State> {
  return {
    lexicon,
    moves:
      /^(?:[)\]}@]|"""|[A-Z][\w ]{2,16}:|:\w+[ :]|\.\. |(?:elif|except|of)\W|(?:else|finally) *:|case .{0,2}|(?:async )?def (?:\w+\(.{0,5})?)$/,
    start: () => ({ headings: [], statement: { word: "", indent: 0 }, brackets: [], end: "other", blanks: 0 }),
    read: (state, line) => read(opens, state, line),
    place,
    levels: ({ brackets, end, headings, statement }) => {
      if (brackets.length > 0 || end === "backslash") return undefined;
      return end === "heading" ? [] : [0, ...headings.map(({ indent }) => indent), statement.indent];
    },
  };
}
