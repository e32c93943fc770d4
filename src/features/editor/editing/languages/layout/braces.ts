// The rules for languages that nest by brackets, or by words such as `do` and `end`: where the next line goes.

import { type Dialect, type Frame, isLabel, type State, topOf } from "./braces-state";
import { assigns, chains, type Item, placeOperand, strengthOf } from "./expressions";
import { type CodeLine, openerOf } from "./rules";

/** Where a line goes that begins an item. */
export function placeItem(dialect: Dialect, state: State, step: number): number {
  const { inner, align, base, open } = topOf(state);
  if (inner !== undefined) return inner;
  if (dialect.aligns && align !== undefined && (open === "(" || open === "[")) {
    return state.habits.hang === undefined ? align : base + state.habits.hang;
  }
  return base + step;
}

/** Prettier gives the operands no step of their own where the expression already stands apart. */
function isFlat({ prettier }: Dialect, frame: Frame, item: Item): boolean {
  if (!prettier) return false;
  if (item.hungFrom === "?") return item.first !== "return" && !frame.call;
  if (item.hungFrom) return true;
  return frame.open === "(" && !frame.call && frame.align === undefined && !item.assigned;
}

function afterOperator(dialect: Dialect, state: State, item: Item, strength: number, step: number): number {
  const frame = topOf(state);
  if (dialect.aligns && frame.open === "(") return item.hangs.at(-1)?.indent ?? placeItem(dialect, state, step);
  return placeOperand(item, strength, step, isFlat(dialect, frame, item));
}

/** By the token that ends the line above. */
function byEnd(dialect: Dialect, state: State, item: Item, { step }: CodeLine): number | undefined {
  const { last, strength, level } = state;
  if (last === "where" || last === "extends" || last === "implements") return level + step;
  if (last === ",") return item.listed ?? (item.heading === undefined ? item.indent : level) + step;
  if (last === "=>" && dialect.prettier && item.hungFrom === "=") return level;
  if (assigns.test(last) || (last === ":" && strength === undefined)) return level + step;
  if (chains.test(last)) return item.chain ?? item.operand + step;
  // GNU's style ends a line with the type `char *`.
  if (last === "*" && dialect.directives && !item.assigned && state.frames.length === 1) return undefined;
  if (last === "\\") return item.listed ?? item.indent + step;
  return strength === undefined ? undefined : afterOperator(dialect, state, item, strength, step);
}

/** By the token that starts the line. */
function byStart(dialect: Dialect, state: State, item: Item, line: CodeLine): number | undefined {
  const { step, tokens, text } = line;
  const [first] = tokens;
  const frame = topOf(state);
  if (!first || first.kind === "text") return undefined;
  if (first.text === "{" && item.heading !== undefined) return item.heading + (state.habits.definitionBrace ?? 0);
  if (first.text === "where" && dialect.rust) return item.indent;
  if (first.text === "for" && frame.keyword === "impl") return item.indent + step;
  if (dialect.clauses?.test(text.slice(first.at))) return item.indent + step;
  if (dialect.endsLines) return undefined;
  if (chains.test(first.text)) {
    return item.chain ?? item.operand + (dialect.rust && state.closedAlone ? 0 : step);
  }
  if (first.text === "?" && !(dialect.aligns && frame.open === "(")) {
    return item.expression + (item.hungFrom === "?" ? 0 : step);
  }
  if (first.text === ":" && item.questions.length > 0) return item.questions.at(-1);
  if (first.text === "|" && dialect.rust && frame.owner === "match" && !item.assigned) return item.indent;
  if (first.text === "|>") return item.hangs.at(-1)?.indent ?? item.expression;
  if (assigns.test(first.text)) return item.indent + step;
  // Until a space follows, `*` and `-` may be the start of a statement.
  const isOperator = text.length > first.at + first.text.length || /^(?:&&|\|\|?)$/.test(first.text);
  const strength = isOperator && (first.kind === "sign" || dialect.rust) ? strengthOf(first, text) : undefined;
  return strength === undefined ? undefined : afterOperator(dialect, state, item, strength, step);
}

function inBinding(state: State, item: Item, { tokens: [first], step }: CodeLine): number | undefined {
  const { open, align } = topOf(state);
  const { last, level } = state;
  if (open === "[") return undefined;
  if (last === "=" || last === "then" || last === "else") return level + step;
  if (last === "in") return level;
  const isSequel = first?.text === "then" || first?.text === "else";
  if (isSequel && item.heading !== undefined && item.heading > item.indent) return item.heading;
  if (item.hungFrom || open === "top" || (open === "(" && align === undefined)) return item.expression;
  return item.indent + step;
}

/** Where a line goes if it carries on the item above. */
export function placeRest(dialect: Dialect, state: State, line: CodeLine): number | undefined {
  const { item, open } = topOf(state);
  // Among elements and attributes, each line stands for itself.
  if (!item || open === "" || (dialect.lexicon.markup && (open === "<" || open === "top"))) return undefined;
  if (dialect.bindings) return inBinding(state, item, line);
  if (line.tokens[0]?.text === "{" && item.heading !== undefined) return byStart(dialect, state, item, line);
  if (line.tokens[0]?.text === "{" && state.last === "=" && !dialect.prettier && !dialect.rust) return item.indent;
  return byEnd(dialect, state, item, line) ?? byStart(dialect, state, item, line);
}

/** The index of the frame that the line's first token closes or divides, or -1. */
export function closedBy({ blocks }: Dialect, { frames }: State, { tokens: [first], text }: CodeLine): number {
  if (!first) return -1;
  if (first.kind === "close" || (first.text[0] === ">" && frames.at(-1)?.open === "<")) {
    return openerOf(frames, first.kind === "close" ? first.text : ">");
  }
  const isWord = first.kind === "word" && text[first.at + first.text.length] !== ":";
  // Most words that start with `in` are not Ruby's keyword.
  if (first.text === "in" && blocks?.divides && frames.at(-1)?.owner !== "case") return -1;
  const closes = isWord && (blocks?.closes.test(first.text) || blocks?.divides?.test(first.text));
  return closes && frames.at(-1)?.open === "word" ? frames.length - 1 : -1;
}

function placeComment(dialect: Dialect, state: State, below?: CodeLine): number | undefined {
  const { item, label, previous } = topOf(state);
  const leads = below?.tokens[0]?.kind === "sign" && !/^[#@!*]/.test(below.tokens[0].text);
  if (item && leads) return placeRest(dialect, state, below);
  return /^(?:break|return|throw|continue)$/.test(previous ?? "") && !item ? label : undefined;
}

export function place(dialect: Dialect, state: State, line: CodeLine, below?: CodeLine): number {
  const { step, tokens, text } = line;
  const [first] = tokens;
  const frame = topOf(state);
  const { habits } = state;
  if (state.directive) return state.directive.indent - (first?.text === "}" ? step : 0);
  if (dialect.directives && first?.text === "#") return 0;
  const closed = state.frames[closedBy(dialect, state, line)];
  if (closed) return closed.base;
  if (first?.kind === "close") return Math.max(0, placeItem(dialect, state, step) - step);
  if (first?.text === "," && frame.align !== undefined) return frame.base;
  if (frame.body !== undefined) return frame.body + (first?.text === "{" ? (habits.brace ?? 0) : step);
  const label = isLabel(dialect, frame, text);
  if (label === "case") return frame.label ?? frame.base + (habits.case ?? (dialect.flatCases ? 0 : step));
  if (label === "section") return frame.base + (habits.section ?? 0);
  if (label) return dialect.directives ? (habits.label ?? 0) : Math.max(0, placeItem(dialect, state, step) - step);
  const rest = placeRest(dialect, state, line);
  if (rest !== undefined) return rest;
  if (first?.text === "else" && !dialect.blocks && frame.ifs.length > 0 && /^else(?![^\s{])/.test(text.trimStart())) {
    return frame.ifs.at(-1) ?? 0;
  }
  if (first?.text === "{" && state.last === ":" && frame.label !== undefined) return frame.label;
  const asComment = !first && /\S/.test(text) ? placeComment(dialect, state, below) : undefined;
  return asComment ?? placeItem(dialect, state, step);
}
