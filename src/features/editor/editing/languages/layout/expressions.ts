// Where a line goes that carries on the statement, argument or member that an earlier line began.

import type { Token } from "./tokens";

/** A statement, or one of the things between commas. Its numbers are the indentations of lines. */
export interface Item {
  readonly indent: number;
  readonly first: string;
  /** Where the expression began that is under way: after the last `=`, `=>`, `?` or `:`. */
  expression: number;
  /** The sign that came before that expression, if it starts a line. */
  hungFrom?: string;
  /** Where the last operand began, and where its chain of calls goes on. */
  operand: number;
  chain?: number;
  /** The lines that operators led to, the loosest operator first. */
  hangs: { readonly strength: number; readonly indent: number }[];
  /** Where each `?` is that still lacks its `:`. */
  questions: number[];
  /** Where the word is, such as `if` or `class`, whose block is still to come. */
  heading?: number;
  /** Where it goes on after a comma or a backslash. */
  listed?: number;
  /** It has come past `where` or `extends`, whose commas do not end it. */
  clause?: boolean;
  /** It has come past an `=` or `=>`. */
  assigned?: boolean;
}

const byStrength = [
  ",",
  "? :",
  "|>",
  "?? || or orelse",
  "&& and",
  "|",
  "^",
  "&",
  "== != === !== < > <= >= instanceof",
  "<<",
  "+ - ++ ..",
  "* / % **",
  "as",
];
const strengths = new Map(byStrength.flatMap((signs, index) => signs.split(" ").map((sign) => [sign, index + 1])));

export const assigns = /^(?:=>|->|(?:[-+*/%&|^:]|&&|\|\||\?\?|<<)?=)$/;
export const chains = /^\??\.$/;

/** How tightly a token binds, if it stands between operands: that is, with space on both sides. */
export function strengthOf({ kind, text, at }: Token, line: string): number | undefined {
  if (kind !== "sign" && kind !== "word") return undefined;
  const spaced = !line.charAt(at - 1).trim() && !line.charAt(at + text.length).trim();
  return spaced || text === "&&" || text === "||" ? strengths.get(text) : undefined;
}

export function startItem(first: string, indent: number): Item {
  return { indent, first, expression: indent, operand: indent, hangs: [], questions: [] };
}

export function startExpression(item: Item, indent: number, hungFrom?: string): void {
  Object.assign(item, { expression: indent, operand: indent, hungFrom, chain: undefined, hangs: [] });
}

/** Notes an operator. With `indent`, a line broke at it. */
export function passOperator(item: Item, strength: number, level: number, indent?: number): void {
  item.hangs = item.hangs.filter((hang) => hang.strength < strength + (indent === undefined ? 1 : 0));
  if (indent !== undefined) item.hangs.push({ strength, indent });
  item.operand = level;
  item.chain = undefined;
}

/** Where the operand goes when a line breaks at an operator. With `flat`, the first break adds no step. */
export function placeOperand({ hangs, expression }: Item, strength: number, step: number, flat: boolean): number {
  const hang = hangs.findLast((one) => one.strength <= strength);
  if (hang) return hang.indent + (hang.strength < strength ? step : 0);
  return expression + (flat ? 0 : step);
}
