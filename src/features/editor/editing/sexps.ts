// Balanced expressions, in any language: symbols, strings and bracketed groups, with comments passed over.

import { type TextBuffer, UserError } from "keel/core";
import { languageOf } from "./languages/define";
import type { Step } from "./steps";

/** How far from the point a bracket's partner is looked for. */
const reach = 200_000;

export interface Token {
  /** Where it starts, with the quotes and other prefixes of Lisp before it. */
  readonly from: number;
  readonly to: number;
  /** 1 for an opening bracket, -1 for a closing one, else 0. */
  readonly depth: number;
}

function patternFor(buffer: TextBuffer): RegExp {
  const language = languageOf(buffer);
  const { line, block } = language?.comment ?? {};
  const comments = [
    block && `${RegExp.escape(block[0])}[^]*?${RegExp.escape(block[1])}`,
    line && `${RegExp.escape(line)}.*`,
  ];
  const comment = comments.filter(Boolean).join("|") || "(?!)";
  const isClojure = language?.name === "clojure-mode";
  const prefix = language?.lisp ? `(?:['\`~@^${isClojure ? "" : ","}]|#[?_'.;]?)*` : "";
  // Emacs Lisp writes a bracket as a character with `?(`.
  const character = buffer.name.endsWith(".el") ? "\\?[()[\\]]|" : "";
  const atom = language?.lisp
    ? `"(?:\\\\[^]|[^"\\\\])*"|${character}(?:\\\\.|[^\\s()[\\]{}";${isClojure ? "," : ""}])+`
    : /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[\s\S]|[^`\\])*`|[\p{L}\p{M}\p{N}_$]+(?:'\p{L}+\b(?!'))?/u.source;
  return new RegExp(`(${comment})|(${prefix}[([{])|([)\\]}])|${prefix}(?:${atom})`, "gu");
}

/** The tokens near a position, in order. */
export function* tokensNear(buffer: TextBuffer, position: number, doc = buffer.state.doc): Generator<Token> {
  const start = position <= reach ? 0 : Math.max(doc.lineAt(position - reach).from, position - 2 * reach);
  for (const match of doc.sliceString(start, position + reach).matchAll(patternFor(buffer))) {
    const from = start + match.index;
    if (!match[1]) yield { from, to: from + match[0].length, depth: match[2] ? 1 : match[3] ? -1 : 0 };
  }
}

/** From within a string, its quotes are brackets around its words. */
function opened({ state }: TextBuffer, token: Token, position: number): Token[] {
  const text = token.from < position && position < token.to ? state.sliceDoc(token.from, token.to) : "";
  const quote = text.indexOf(text.slice(-1));
  const start = token.from + quote + 1;
  if (!/["'`]$/.test(text) || start > position) return [token];
  const words = Array.from(text.slice(quote + 1, -1).matchAll(/(?:\\.|[^\s()[\]{}])+/g), ({ 0: word, index }) => ({
    from: start + index,
    to: start + index + word.length,
    depth: 0,
  }));
  return [{ from: token.from, to: start, depth: 1 }, ...words, { from: token.to - 1, to: token.to, depth: -1 }];
}

/** The tokens on one side of a position, the nearest first. */
function* tokensFrom(...[buffer, position, forward]: Parameters<Step>): Generator<Token> {
  const before: Token[] = [];
  for (const token of tokensNear(buffer, position).flatMap((one) => opened(buffer, one, position))) {
    if (forward && token.to > position) yield token;
    if (!forward && (token.depth > 0 ? token.to > position : token.from >= position)) break;
    if (!forward) before.push(token);
  }
  yield* before.reverse();
}

export const over: Step = (buffer, position, forward) => {
  let depth = 0;
  for (const token of tokensFrom(buffer, position, forward)) {
    depth += forward ? token.depth : -token.depth;
    if (depth < 0) throw new UserError(`No expression ${forward ? "follows" : "precedes"} inside these brackets`);
    if (depth === 0) return forward ? token.to : token.from;
  }
  if (depth > 0) throw new UserError("The brackets are not balanced");
  return forward ? buffer.length : 0;
};

export const list: Step = (buffer, position, forward) => outOf(buffer, into(buffer, position, forward), forward);

export const into: Step = (buffer, position, forward) => {
  const bracket = tokensFrom(buffer, position, forward).find(({ depth }) => depth !== 0);
  if (bracket?.depth !== (forward ? 1 : -1)) throw new UserError("There are no brackets to enter");
  return forward ? bracket.to : bracket.from;
};

export const outOf: Step = (buffer, position, forward) => {
  let depth = 0;
  for (const token of tokensFrom(buffer, position, forward)) {
    depth += forward ? token.depth : -token.depth;
    if (depth < 0) return forward ? token.to : token.to - 1;
  }
  throw new UserError("No brackets enclose the point");
};

/** A top-level definition starts at the left margin, and takes in the indented and closing lines that follow. */
export const defun: Step = (buffer, position, forward) => {
  const { doc } = buffer.state;
  const { comment, definition = /^(?!(?:end|else|fi|done|esac)\b)[^\s)\]}{]/ } = languageOf(buffer) ?? {};
  const leaders = [comment?.line, ...(comment?.block ?? [])].filter((leader) => leader !== undefined);
  const isComment = (text: string): boolean => leaders.some((leader) => text.startsWith(leader));
  const starts = (text: string): boolean => definition.test(text) && !isComment(text);
  const here = doc.lineAt(position);
  if (!forward) {
    for (let number = here.number - (position === here.from ? 1 : 0); number >= 1; number--) {
      if (starts(doc.line(number).text)) return doc.line(number).from;
    }
    return 0;
  }
  let end: number | undefined;
  for (let number = here.number; number <= doc.lines; number++) {
    const { text, to } = doc.line(number);
    if (end !== undefined && starts(text)) break;
    if (/\S/.test(text) && !isComment(text)) end = Math.min(to + 1, doc.length);
  }
  return end ?? doc.length;
};
