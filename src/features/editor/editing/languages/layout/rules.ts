// What the rules of each family of languages have in common.

import type { Lexicon, Token } from "./tokens";

export interface CodeLine {
  readonly text: string;
  /** The column at which its text starts. */
  readonly indent: number;
  readonly tokens: readonly Token[];
  /** It starts inside a string or a comment. */
  readonly inside: boolean;
  /** The width of a step of indentation. */
  readonly step: number;
  column(at: number): number;
}

/**
 * Rules read a text from the top, and then say where one more line goes. They go by where the lines above really are,
 * so a text in another style is followed, and one line out of place does not move all the rest.
 */
export interface Rules<State = unknown> {
  readonly lexicon: Lexicon;
  /** Matches the start of a line, without its indentation, at the moments when typing it may move the line. */
  readonly moves: RegExp;
  /** A state is plain data, as it is copied. */
  start(): State;
  read(state: State, line: CodeLine): void;
  /** Leaves `state` as it is. `below` is the next line of the text. */
  place(state: State, line: CodeLine, below?: CodeLine): number;
  /** Where only the user knows that a block ends: the levels at which a statement may start, if one comes next. */
  levels?(state: State): number[] | undefined;
}

/** An open bracket, or a block that a word has opened. */
export interface Bracket {
  readonly open: string;
  /** Where a line that closes it goes. */
  readonly base: number;
  /** Where the last line went that began an item in it. */
  inner?: number;
  /** The column of what follows it on its own line. */
  readonly align?: number;
}

const partners: Record<string, string> = { ")": "(", "]": "[", "}": "{", ">": "<", "/>": "<", "</": "" };

/** The index of the bracket that `close` closes, or -1. Only a brace gives up on brackets that were left open. */
export function openerOf(brackets: readonly Bracket[], close: string): number {
  const index = brackets.findLastIndex(({ open }) => open === partners[close] || open === "{");
  return brackets[index]?.open === partners[close] ? index : -1;
}

export function alignAfter({ tokens, column }: CodeLine, index: number): number | undefined {
  const next = tokens[index + 1];
  return next && next.text !== "\\" ? column(next.at) : undefined;
}
