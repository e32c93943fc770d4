// The rules for languages that nest by brackets: what a line adds to what is known.

import { closedBy, place, placeRest } from "./braces";
import { type Dialect, type Frame, isLabel, type State, topOf } from "./braces-state";
import { assigns, chains, type Item, passOperator, startExpression, startItem, strengthOf } from "./expressions";
import { alignAfter, type CodeLine, openerOf, type Rules } from "./rules";
import type { Token } from "./tokens";

const controls = /^(?:if|for|foreach|while|else|do)$/;
const headings = /^(?:if|for|foreach|while|switch|select|match|func|fn|class|interface|impl|trait|struct|enum)$/;
const notCalled = /^(?:if|while|switch|return|throw|await|yield|typeof|in|of|as|extends|Boolean)$/;
/** Statements that a comma does not end. */
const lists = /^(?:const|let|var|return|case)$/;

function startLine(dialect: Dialect, state: State, line: CodeLine, first: Token): void {
  const frame = topOf(state);
  const { indent, step, text } = line;
  const { item, body } = frame;
  const { habits, last } = state;
  const leads = dialect.prettier && /^[?:|&] /.test(text.slice(first.at));
  const label = isLabel(dialect, frame, text);
  const carriesOn = item && !label && body === undefined && placeRest(dialect, state, line) !== undefined;
  state.level = indent + (leads ? 2 : 0);
  if (first.kind === "close" || first.text === "," || closedBy(dialect, state, line) >= 0) return;
  if (carriesOn) {
    if (dialect.clauses?.test(text.slice(first.at))) item.heading ??= item.indent;
    if (dialect.bindings) {
      if (!item.hungFrom) startExpression(item, indent, last || " ");
    } else if (first.text === "{" && item.heading !== undefined) habits.definitionBrace = indent - item.heading;
    else if (chains.test(first.text) || chains.test(last)) item.chain = indent;
    else if (last === "," || last === "\\" || /^\w/.test(last)) item.listed = indent;
    else if (state.strength !== undefined) passOperator(item, state.strength, indent, indent);
    else if (last === ":" || assigns.test(last)) startExpression(item, indent, last);
    if (last === ",") item.expression = item.operand = indent;
    return;
  }
  frame.item = undefined;
  if (label === "case") [frame.label, frame.inner, habits.case] = [indent, indent + step, indent - frame.base];
  else if (label === "section") habits.section = indent - frame.base;
  else if (label) habits.label = indent;
  else if (body !== undefined) habits.brace = first.text === "{" ? indent - body : habits.brace;
  else if (first.text !== "else" && !(first.text === "{" && last === ":")) {
    if (frame.inner === undefined && frame.align !== undefined && frame.open === "(") {
      habits.hang = indent === frame.align ? undefined : indent - frame.base;
    }
    frame.inner = indent;
    frame.ifs = [];
  }
}

function open(dialect: Dialect, state: State, item: Item, line: CodeLine, index: number, bracket: string): void {
  const frame = topOf(state);
  const before = line.tokens[index - 1];
  const { at = 0, text } = line.tokens[index] ?? {};
  // Go tells `if a {` from `T{` by the space alone.
  const isApart = !before || before.text === ")" || line.text[at - 1] === " ";
  const follows = item.heading !== undefined || /^(?:\)|else|do)$/.test(before?.text ?? state.before);
  const block = bracket === "{" && !dialect.bindings && isApart && follows;
  const isValue = before?.kind === "close" || before?.text === ">" || before?.text === "?.";
  state.frames.push({
    open: bracket,
    base: (block && before ? item.heading : undefined) ?? state.level,
    align: alignAfter(line, index),
    owner: bracket === "word" ? text : bracket === "{" || before?.text === "await" ? frame.keyword : before?.text,
    call: before?.kind === "word" ? !notCalled.test(before.text) : isValue,
    block,
    ifs: [],
  });
  if (block) item.heading = item.clause = frame.keyword = undefined;
}

function close(dialect: Dialect, state: State, index: number): void {
  const [closed] = index > 0 ? state.frames.splice(index) : [];
  const frame = topOf(state);
  if (closed) state.level = closed.base;
  else frame.inner = state.level;
  if (closed?.open === "(" && dialect.bareBodies && controls.test(closed.owner ?? "")) frame.body = frame.item?.heading;
}

function endsItem(dialect: Dialect, frame: Frame, item: Item, line: CodeLine, token: Token): boolean {
  const isLast = token === line.tokens.at(-1);
  if (token.text === ";") return isLast || item.heading === undefined || !dialect.endsLines;
  if (token.text === ":") {
    return item.questions.length === 0 && !!isLabel(dialect, frame, item.first === "case" ? "case " : line.text);
  }
  if (token.text !== "," || item.clause || (lists.test(item.first) && frame.open !== "(")) return false;
  // The commas of `Map<K, V>` and of `for k, v in` part nothing that could have a line of its own.
  const isInAngles = /\w<[^<>]*(?:<[^<>]*>[^<>]*)*$/.test(line.text.slice(0, token.at));
  return isLast || !(isInAngles || item.heading !== undefined);
}

function readSign(dialect: Dialect, state: State, item: Item, line: CodeLine, token: Token): void {
  const frame = topOf(state);
  const { text } = token;
  const { level, strength } = state;
  const leads = token === line.tokens[0];
  if (endsItem(dialect, frame, item, line, token)) frame.item = frame.keyword = state.strength = undefined;
  else if ((text === "?" && strength !== undefined) || (text === ":" && item.questions.length > 0)) {
    if (text === "?") item.questions.push(leads ? line.indent : item.expression + line.step);
    else item.questions.pop();
    if (leads && dialect.prettier) startExpression(item, level, "?");
    else if (strength !== undefined) passOperator(item, strength, level, leads ? line.indent : undefined);
  } else if ((text === ":" && !dialect.bindings) || assigns.test(text)) {
    // The signatures of a curried function stand under each other.
    const isSignature = item.hungFrom === "=" && (text === "=>" || text === ":");
    state.strength = undefined;
    item.assigned = true;
    if (item.hungFrom !== "?" || token === line.tokens.at(-1))
      startExpression(item, level, isSignature ? "=" : undefined);
  } else if (strength !== undefined) passOperator(item, strength, level, leads ? line.indent : undefined);
}

function readWord(dialect: Dialect, state: State, item: Item, line: CodeLine, index: number, word: Token): void {
  const frame = topOf(state);
  const { blocks } = dialect;
  const { text, at } = word;
  const end = at + text.length;
  if (line.text[at - 1] === "." || line.text[end] === ":") return;
  if (blocks?.closes.test(text) && frame.open === "word") close(dialect, state, state.frames.length - 1);
  else if (blocks?.opens.test(line.text.slice(0, end))) open(dialect, state, item, line, index, "word");
  else if (blocks?.divides?.test(text)) frame.item = undefined;
  else if (state.strength !== undefined) readSign(dialect, state, item, line, word);
  if (dialect.bindings && text === "if") item.heading = state.level;
  if (blocks) return;
  if (item.heading !== undefined && /^(?:where|extends|implements|throws)$/.test(text)) item.clause = true;
  if (headings.test(text) && /^[ (<]?$/.test(line.text.charAt(end))) {
    item.heading ??= state.level;
    frame.keyword = text;
  }
  if (text === "if") frame.ifs.push(item.heading ?? state.level);
  if (text === "else") frame.ifs.pop();
  if ((text === "else" || text === "do") && dialect.bareBodies) [frame.body, item.heading] = [state.level, state.level];
}

function readToken(dialect: Dialect, state: State, line: CodeLine, index: number, token: Token): void {
  const { kind, text } = token;
  const frame = topOf(state);
  const isLast = index === line.tokens.length - 1;
  state.before = state.last;
  state.last =
    kind === "text" || (kind === "word" && !/^(?:where|extends|implements|then|else|in)$/.test(text)) ? "" : text;
  state.strength = index > 0 || dialect.prettier || frame.item ? strengthOf(token, line.text) : undefined;
  if (frame.body !== undefined && text !== "{" && frame.item) frame.item.heading = undefined;
  frame.body = undefined;
  if (kind === "close" || (index === 0 && text[0] === ">" && frame.open === "<")) {
    state.strength = undefined;
    return close(dialect, state, openerOf(state.frames, kind === "close" ? text : ">"));
  }
  if (!frame.item || frame.item.first === "export") {
    frame.item = startItem(
      line.text[token.at + text.length] === ":" ? "" : text,
      index === 0 ? line.indent : state.level,
    );
    frame.previous = text;
  }
  if (
    kind === "open" ||
    (text === "<" && isLast && dialect.generics && (state.strength === undefined || /^[=:(]$/.test(state.before)))
  ) {
    state.strength = undefined;
    open(dialect, state, frame.item, line, index, text);
  } else if (kind === "word") readWord(dialect, state, frame.item, line, index, token);
  else if (kind === "sign") readSign(dialect, state, frame.item, line, token);
}

function read(dialect: Dialect, state: State, line: CodeLine): void {
  const { tokens, text, inside, indent } = line;
  const [first] = tokens;
  if (state.directive || (dialect.directives && first?.text === "#" && !inside)) {
    const next = state.directive ? indent + (/\{\s*\\$/.test(text) ? line.step : 0) : state.habits.macro;
    if (state.directive?.isFirst) state.habits.macro = indent;
    state.directive = text.endsWith("\\") ? { indent: next ?? line.step, isFirst: !state.directive } : undefined;
    return;
  }
  if (!first) return;
  if (!inside) startLine(dialect, state, line, first);
  for (const [index, token] of tokens.entries()) readToken(dialect, state, line, index, token);
  state.closedAlone = tokens.every(({ kind, text }) => kind === "close" || text === "?") && !inside;
}

export function braces(dialect: Dialect): Rules<State> {
  const words = [dialect.blocks?.closes, dialect.blocks?.divides, dialect.clauses].flatMap((one) => one?.source ?? []);
  const always =
    /^(?:[^\w\s]{1,3} ?|\w+:|else.?|then.?|case.|for |default.{1,3}|where|as |(?:public|private|protected) \w+:)$/;
  return {
    lexicon: dialect.lexicon,
    moves: new RegExp([always.source, ...words.map((source) => `(?=.{1,12}$)${source}`)].join("|")),
    start: () => ({
      frames: [{ open: "top", base: 0, inner: 0, ifs: [] }],
      last: "",
      before: "",
      level: 0,
      habits: {},
    }),
    read: (state, line) => read(dialect, state, line),
    place: (state, line, below) => place(dialect, state, line, below),
  };
}
