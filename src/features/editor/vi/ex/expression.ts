// Vim's expressions, as far as `\=`, the `=` register and `:execute` commonly use them.

import { UserError } from "keel/core";
import { recase } from "../document/characters";
import type { Pos } from "../document/lines";
import type { Editor } from "../editor";
import { memory } from "../memory";
import { markOf } from "../motions/marks";
import { parseNotation } from "../notation";
import type { Match } from "../patterns/pattern";
import { textOf } from "../registers";

type Value = number | string | readonly Value[];

const longestList = 1_000_000;
const text = (value: Value = ""): string =>
  typeof value === "object" ? value.map((item) => `${text(item)}\n`).join("") : String(value);
const number = (value: Value = 0): number =>
  typeof value === "number" ? value : Number(/^-?(0x[\da-f]+|\d+)/i.exec(text(value))?.[0] ?? 0);
const items = (value: Value = []): readonly Value[] => (typeof value === "object" ? value : [...text(value)]);

function compared(a: Value, b: Value): number {
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : Number(a > b);
  return number(a) - number(b);
}

/** From the loosest to the tightest. */
const operators: readonly Readonly<Record<string, (a: Value, b: Value) => Value>>[] = [
  { "||": (a, b) => Number(!!(number(a) || number(b))) },
  { "&&": (a, b) => Number(!!(number(a) && number(b))) },
  {
    "==": (a, b) => Number(compared(a, b) === 0),
    "!=": (a, b) => Number(compared(a, b) !== 0),
    "<": (a, b) => Number(compared(a, b) < 0),
    "<=": (a, b) => Number(compared(a, b) <= 0),
    ">": (a, b) => Number(compared(a, b) > 0),
    ">=": (a, b) => Number(compared(a, b) >= 0),
  },
  {
    "+": (a, b) => number(a) + number(b),
    "-": (a, b) => number(a) - number(b),
    ".": (a, b) => text(a) + text(b),
    "..": (a, b) => text(a) + text(b),
  },
  {
    "*": (a, b) => number(a) * number(b),
    "/": (a, b) =>
      [a, b].every((one) => Number.isInteger(number(one))) ? Math.trunc(number(a) / number(b)) : number(a) / number(b),
    "%": (a, b) => number(a) % number(b) || 0,
  },
];

function printf(format: Value = "", ...values: Value[]): string {
  return text(format).replace(/%([-0]?)(\d{0,3})(?:\.(\d\d?))?([dsxXf%])/g, (_, flag, width, places = "6", kind) => {
    if (kind === "%") return "%";
    const value = values.shift();
    const digits =
      kind === "f" ? number(value).toFixed(Number(places)) : Math.trunc(number(value)).toString(kind === "d" ? 10 : 16);
    const body = kind === "s" ? text(value) : kind === "X" ? digits.toUpperCase() : digits;
    return flag === "-" ? body.padEnd(Number(width)) : body.padStart(Number(width), flag || " ");
  });
}

function range(first: Value = 0, last?: Value, stride: Value = 1): number[] {
  const [from, to] = last === undefined ? [0, number(first) - 1] : [number(first), number(last)];
  const length = Math.floor((to - from) / number(stride)) + 1;
  if (!(length <= longestList)) throw new UserError("The range is too long");
  return Array.from({ length }, (_, index) => from + index * number(stride));
}

function functionsFor(ed: Editor, match: Match | undefined): Readonly<Record<string, (...values: Value[]) => Value>> {
  const place = (name: Value = "."): Pos =>
    name === "." ? (match?.start ?? ed.cursor) : markOf(ed, text(name).slice(1));
  const line = (name?: Value): number =>
    typeof name === "number" ? name : name === "$" ? ed.lines.count : place(name).line;
  return {
    submatch: (index) => match?.groups[number(index)] ?? "",
    line,
    col: (name) => (name === "$" ? ed.text.length : place(name).col) + 1,
    getline: (name) => ed.lines.get(line(name)),
    toupper: (value) => recase(text(value), "upper"),
    tolower: (value) => recase(text(value), "lower"),
    trim: (value) => text(value).trim(),
    len: (value) => (typeof value === "object" ? value.length : Buffer.byteLength(text(value))),
    strlen: (value) => Buffer.byteLength(text(value)),
    strchars: (value) => items(value).length,
    str2nr: (value, radix = 10) => Number.parseInt(text(value), number(radix)) || 0,
    abs: (value) => Math.abs(number(value)),
    repeat: (value, count) => text(value).repeat(range(count).length),
    reverse: (value) => (typeof value === "object" ? value.toReversed() : items(value).toReversed().join("")),
    join: (value, glue = " ") =>
      items(value)
        .map((item) => text(item))
        .join(text(glue)),
    nr2char: (code) => String.fromCodePoint(Math.max(0, Math.min(number(code), 0x10ffff))),
    char2nr: (value) => text(value).codePointAt(0) ?? 0,
    printf,
    range,
  };
}

function unescaped(body: string): string {
  const controls: Record<string, string> = { n: "\n", r: "\r", t: "\t", e: "\x1b", b: "\b" };
  return body.replace(/\\(<[\w-]+>|.)/gs, (_, part: string) =>
    part.length > 1 ? parseNotation(part).join("") : (controls[part] ?? part),
  );
}

/** A list gives a line for each item. */
export function evaluate(ed: Editor, source: string, match?: Match): string {
  const tokens =
    source.match(/0x[\da-f]+|\d+(?:\.\d+)?|\w+|"(?:\\.|[^"\\])*"|'(?:''|[^'])*'|@.|[=!<>]=|&&|\|\||\.\.|\S/gis) ?? [];
  let at = 0;
  const refuse = (): never => {
    throw new UserError(`Invalid expression: ${source}`);
  };
  const eat = (token: string): boolean => tokens[at] === token && ++at > 0;
  const listUntil = (closer: string): Value[] => {
    const values: Value[] = [];
    while (!eat(closer)) values.push(values.length === 0 || eat(",") ? whole() : refuse());
    return values;
  };
  const operand = (): Value => {
    const token = tokens[at++] ?? refuse();
    if (/^\d/.test(token)) return Number(token);
    if (/^".+/s.test(token)) return unescaped(token.slice(1, -1));
    if (/^'.+/s.test(token)) return token.slice(1, -1).replaceAll("''", "'");
    if (token === "@/") return memory.query?.source ?? "";
    if (token.startsWith("@"))
      return textOf(memory.registers.get(token.charAt(1).replace("@", '"')) ?? { shape: "char", lines: [] });
    if (token === "-" || token === "!") return token === "-" ? -number(operand()) : Number(!number(operand()));
    if (token === "(" || token === "[") return token === "[" ? listUntil("]") : (listUntil(")")[0] ?? refuse());
    const functions = functionsFor(ed, match);
    if (!eat("(")) refuse();
    if (!Object.hasOwn(functions, token)) throw new UserError(`Unknown function: ${token}`);
    return functions[token]?.(...listUntil(")")) ?? "";
  };
  const binary = (level: number): Value => {
    const table = operators[level];
    if (!table) return operand();
    let value = binary(level + 1);
    while (Object.hasOwn(table, tokens[at] ?? ""))
      value = table[tokens[at++] ?? ""]?.(value, binary(level + 1)) ?? value;
    return value;
  };
  const whole = (): Value => {
    const value = binary(0);
    if (!eat("?")) return value;
    const [yes, no] = [whole(), eat(":") ? whole() : refuse()];
    return number(value) ? yes : no;
  };
  const values = [whole()];
  while (at < tokens.length) values.push(whole());
  return values.map((value) => text(value)).join(" ");
}
