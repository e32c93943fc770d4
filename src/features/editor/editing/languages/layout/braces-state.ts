// What is known of the lines above, in a language that nests by brackets.

import type { Item } from "./expressions";
import type { Bracket } from "./rules";
import type { Lexicon } from "./tokens";

/** How a language differs from the others of its family. */
export interface Dialect {
  readonly lexicon: Lexicon;
  /** Expressions are broken as Prettier breaks them. */
  readonly prettier?: boolean;
  /** Chains, patterns and `where` are broken as rustfmt breaks them. */
  readonly rust?: boolean;
  /** What is in parentheses lines up with the first of it. */
  readonly aligns?: boolean;
  /** A line that can end does, so no operator starts a line. */
  readonly endsLines?: boolean;
  /** `if (a)` may be followed by a statement without braces. */
  readonly bareBodies?: boolean;
  /** A `<` that ends a line is a bracket. */
  readonly generics?: boolean;
  /** Lines that start with `#` are for the preprocessor. */
  readonly directives?: boolean;
  /** A switch has `case` labels. With `flatCases`, they line up with it. */
  readonly cases?: boolean;
  readonly flatCases?: boolean;
  /** Matches a label for `goto`. */
  readonly labels?: RegExp;
  /** Matches the start of a line that carries on a heading. */
  readonly clauses?: RegExp;
  /** As in Nix, a binding is one expression up to its semicolon, and a colon ends the parameters of a function. */
  readonly bindings?: boolean;
  /** Words that act as brackets. `opens` is matched against the line up to the end of a word. */
  readonly blocks?: { readonly opens: RegExp; readonly divides?: RegExp; readonly closes: RegExp };
}

export interface Frame extends Bracket {
  /** The word that it belongs to, such as `switch` or `if`. */
  readonly owner?: string;
  /** It holds the arguments of a call. */
  readonly call?: boolean;
  /** It holds statements, and not the members of a value. */
  readonly block?: boolean;
  item?: Item;
  /** The first word of the last item. */
  previous?: string;
  /** The last word in the item that a bracket can belong to. */
  keyword?: string;
  /** Where the `if (a)` or `else` is whose statement comes next. */
  body?: number;
  /** Where each `if` is that an `else` could belong to. */
  ifs: number[];
  /** Where the last `case` is. */
  label?: number;
}

export interface State {
  /** The first stands for the text itself. */
  frames: [Frame, ...Frame[]];
  /** The last token and the one before it, unless they are values, and how tightly the last binds. */
  last: string;
  before: string;
  strength?: number;
  /** The indentation that counts for the line: once it has closed a bracket, that of the line which opened it. */
  level: number;
  /** The last line had nothing but closing brackets. */
  closedAlone?: boolean;
  /** The last line belonged to a directive that goes on: where its next line goes. */
  directive?: { readonly indent: number; readonly isFirst: boolean };
  /** What the text has been seen to do where styles differ, as offsets in columns. */
  habits: Partial<Record<"case" | "section" | "label" | "brace" | "definitionBrace" | "hang" | "macro", number>>;
}

export const topOf = ({ frames }: State): Frame => frames.at(-1) ?? frames[0];

export function isLabel(dialect: Dialect, frame: Frame, line: string): "case" | "section" | "goto" | undefined {
  if (!dialect.cases || frame.open !== "{") return undefined;
  const text = line.trimStart();
  if (/^(?:switch|select|match)$/.test(frame.owner ?? "") && /^(?:case[ ('"]|default *(?::|->))/.test(text))
    return "case";
  if (dialect.directives && /^(?:public|private|protected)(?: \w+)?:(?!:)/.test(text)) return "section";
  return frame.block && !frame.item?.questions.length && dialect.labels?.test(text) ? "goto" : undefined;
}
