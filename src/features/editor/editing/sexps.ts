// Balanced expressions, in any language: symbols, strings and bracketed groups, with comments passed over.

import { UserError } from "keel/core";
import { languageOf } from "./languages/define";
import type { Step } from "./steps";

/** How far from the point a bracket's partner is looked for. */
const reach = 200_000;

interface Token {
  readonly from: number;
  readonly to: number;
  /** 1 for an opening bracket, -1 for a closing one, else 0. */
  readonly depth: number;
}

/** The tokens on one side of a position, the nearest first. */
function* tokensFrom(...[buffer, position, forward]: Parameters<Step>): Generator<Token> {
  const { doc } = buffer.state;
  const language = languageOf(buffer);
  const { line, block } = language?.comment ?? {};
  const comments = [
    block && `${RegExp.escape(block[0])}[^]*?${RegExp.escape(block[1])}`,
    line && `${RegExp.escape(line)}.*`,
  ];
  const atoms = language?.lisp
    ? /"(?:\\[\s\S]|[^"\\])*"|(?:\\.|[^\s()[\]{}";])+/u
    : /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[\s\S]|[^`\\])*`|[\p{L}\p{M}\p{N}_$]+(?:'\p{L}+\b(?!'))?/u;
  const comment = comments.filter(Boolean).join("|") || "(?!)";
  const pattern = new RegExp(`(${comment})|([([{])|([)\\]}])|${atoms.source}`, "gu");
  const start = position <= reach ? 0 : Math.max(doc.lineAt(position - reach).from, position - 2 * reach);
  const before: Token[] = [];
  for (const match of doc.sliceString(start, position + reach).matchAll(pattern)) {
    const from = start + match.index;
    const token = { from, to: from + match[0].length, depth: match[2] ? 1 : match[3] ? -1 : 0 };
    if (match[1]) continue;
    if (forward && token.to > position) yield token;
    if (!forward && from >= position) break;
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
  return position;
};

export const into: Step = (buffer, position, forward) => {
  const bracket = tokensFrom(buffer, position, forward).find(({ depth }) => depth !== 0);
  if (bracket?.depth !== (forward ? 1 : -1)) throw new UserError("There are no brackets to enter");
  return forward ? bracket.to : bracket.from;
};

export const outOf: Step = (buffer, position, forward) => {
  let depth = 0;
  for (const token of tokensFrom(buffer, position, forward)) {
    depth += forward ? token.depth : -token.depth;
    if (depth < 0) return forward ? token.to : token.from;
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
