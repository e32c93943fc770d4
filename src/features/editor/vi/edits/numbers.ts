// Adding to the number at the cursor.

import { type Call, type Editor, fail } from "../editor";
import { type Area, stretches } from "./area";

const formats = { hex: /0[xX][\da-fA-F]+/, bin: /0[bB][01]+/, octal: /0[0-7]+(?!\d)/, alpha: /[a-zA-Z]/ };

function numbers({ options }: Editor): RegExp {
  const chosen = Object.entries(formats).filter(([name]) => options.nrformats.includes(name));
  return new RegExp([...chosen.map(([, { source }]) => source), "\\d+"].join("|"), "g");
}

function added(ed: Editor, digits: string, negative: boolean, by: number): string {
  if (/^[a-z]$/i.test(digits)) {
    const first = digits < "a" ? 65 : 97;
    return String.fromCharCode(Math.max(first, Math.min(digits.charCodeAt(0) + by, first + 25)));
  }
  const octal = ed.options.nrformats.includes("octal") && /^0[0-7]+$/.test(digits);
  const prefix = /^0[xb]/i.exec(digits)?.[0] ?? (octal ? "0" : "");
  const sum = BigInt(octal ? `0o${digits}` : digits) * (negative ? -1n : 1n) + BigInt(by);
  if (!prefix) {
    const width = digits.startsWith("0") && !ed.options.nrformats.includes("octal") ? digits.length : 0;
    return (sum < 0n ? "-" : "") + String(sum < 0n ? -sum : sum).padStart(width, "0");
  }
  const body = BigInt.asUintN(64, sum).toString(octal ? 8 : /x/i.test(prefix) ? 16 : 2);
  const padded = body.padStart(digits.length - prefix.length, "0");
  return prefix + (/[A-Z]\d*$/.test(digits) ? padded.toUpperCase() : padded);
}

/** Changes the first number between two columns that ends after `col`, and returns where it then ends. */
function addInLine(
  ed: Editor,
  line: number,
  [from, to]: [number, number],
  col: number,
  by: number,
): number | undefined {
  const text = ed.lines.get(line).slice(from, to);
  const match = text.matchAll(numbers(ed)).find(({ index, 0: digits }) => from + index + digits.length > col);
  if (!match) return undefined;
  const isDecimal = /^\d+$/.test(match[0]) && !(ed.options.nrformats.includes("octal") && /^0[0-7]+$/.test(match[0]));
  const negative = isDecimal && text[match.index - 1] === "-" && !ed.options.nrformats.includes("unsigned");
  const [start, result] = [from + match.index - Number(negative), added(ed, match[0], negative, by)];
  ed.lines.splice(line, start, from + match.index + match[0].length, result);
  ed.marks.bracket({ line, col: start }, { line, col: start + result.length - 1 });
  return start + result.length;
}

const amount = ({ name, count }: Call): number => (name.endsWith("\x01") ? count : -count);

export function addAtCursor(ed: Editor, call: Call): void {
  const { line, col } = ed.cursor;
  ed.editing(line);
  if (!ed.text) return;
  ed.moveTo({ line, col: (addInLine(ed, line, [0, Infinity], col, amount(call)) ?? fail()) - 1 });
}

/** After `g`, each line's number gets that much more than the one before. */
export function addInArea(ed: Editor, area: Area, call: Call): void {
  let times = 1;
  if (area.shape === "line") ed.moveTo({ ...area.start, col: 0 });
  for (const [line, from, to] of stretches(ed, area)) {
    const done = addInLine(ed, line, [from, to], from, amount(call) * times) !== undefined;
    if (done && call.name.startsWith("g")) times++;
  }
}
