// Where a line goes inside a string or a comment.

import type { CodeLine } from "./rules";
import type { Nest } from "./tokens";

export interface Prose {
  /** The last line that is not blank, and the line on which the string or comment began. */
  above: { text: string; indent: number };
  opened: { text: string; indent: number; column: number };
  afterBlank?: boolean;
}

/** `Returns:`, in a docstring. */
const section = /^\s*[A-Z][a-z]+(?: [A-Za-z]+)?:$/;
/** `:param a:` or `.. note::`. */
const field = /^\s*(?::(?:param|returns?|raises?|r?type) |:returns?:|:rtype:|\.\. )/;

function inComment({ above, opened }: Prose, start: string, step: number): number {
  const isFirst = above.text === opened.text;
  if (!start.startsWith("*")) return isFirst ? opened.column + (/\*\s*$/.test(above.text) ? 0 : 3) : above.indent;
  if (/^\s*\*/.test(above.text)) return above.indent;
  return opened.column + (isFirst || start[1] !== "/" || above.indent % step ? 1 : 0);
}

function inDocstring({ above, opened, afterBlank }: Prose, start: string, step: number): number {
  if (field.test(start) || (afterBlank && section.test(start))) return opened.indent;
  const runsOn = field.test(above.text) && !afterBlank && !above.text.endsWith(".") && above.text.length > 60;
  const opens = section.test(above.text) || /::$|^\s*\.\. [\w-]+::/.test(above.text) || runsOn;
  if (opens) return above.indent + step;
  return afterBlank ? opened.indent : above.indent;
}

export function placeProse(nest: Nest | undefined, prose: Prose, { text, step }: CodeLine): number {
  const { above, opened } = prose;
  const start = text.trimStart();
  const isFirst = above.text === opened.text;
  if (nest?.kind === "heredoc") return isFirst && !/<<[-~]/.test(opened.text) ? 0 : above.indent;
  if (nest?.kind === "comment") return inComment(prose, start, step);
  if (nest?.kind !== "string") return above.indent;
  if (start.startsWith(nest.close)) return opened.indent;
  const opens = /[([{]$/.test(above.text) || (isFirst && nest.close === "''" && above.text.endsWith("''"));
  if (/^[)\]}]/.test(start)) return Math.max(0, above.indent - (opens ? 0 : step));
  if (opens) return above.indent + step;
  return /^\s*r?(?:"""|''')/.test(opened.text) ? inDocstring(prose, start, step) : above.indent;
}
