// The operators, by their keys. Each starts with the cursor at the start of its area.

import type { Region } from "keel/core";
import { reindent, toggleComments } from "../../editing/languages/indent";
import { recase } from "../document/characters";
import { type Call, type Editor, fail } from "../editor";
import { nextLine } from "../input";
import { byKey } from "../motions/index";
import { blanks } from "../options";
import { inKeel } from "../selection";
import type { Area } from "./area";
import { insertAtSide, shiftBlock } from "./block";
import { change, remove, yank } from "./cut";
import { format, join, shift } from "./lines";
import { addInArea } from "./numbers";
import { convert, rot13 } from "./overwrite";
import { putOver } from "./put";

/** The call's count is 1, unless it was given to a selection. */
export type Operator = (ed: Editor, area: Area, call: Call) => void | Promise<void>;

const shiftArea: Operator = (ed, area, { name, count }) => {
  const steps = name === ">" ? count : -count;
  if (area.block)
    return shiftBlock(ed, area, area.block.left, steps * ed.options.shiftwidth, (from, to) =>
      blanks(ed.options, from, to),
    );
  shift(ed, area.start.line, area.end.line, steps);
  ed.moveToLine(area.start.line);
};

/** Has one of Keel's commands work on the area's lines. */
const byKeel =
  (edit: (ed: Editor, region: Region) => void): Operator =>
  async (ed, { start, end }) => {
    const { lines } = ed;
    await inKeel(ed, () =>
      edit(ed, { from: lines.offset({ ...start, col: 0 }), to: lines.offset(lines.endOf(end.line)) }),
    );
    ed.moveToLine(start.line);
  };

const fill: Operator = (ed, { start, end, drawnBack }) => {
  const last = format(ed, start.line, end.line);
  ed.moveTo(ed.firstNonBlank(last + Number(!!drawnBack)));
};

/** Fills, and keeps the cursor with the text that it was on before the motion. */
export function fillInPlace(ed: Editor, { start, end }: Area, from: Editor["cursor"]): void {
  const { lines } = ed;
  const top = { ...start, col: 0 };
  const letters = lines.slice(top, from).replace(/\s/g, "").length;
  const [onBlank, last] = [!lines.char(from).trim(), format(ed, start.line, end.line)];
  if (from.line > end.line) return ed.moveTo({ ...from, line: from.line + last - end.line });
  const text = lines.slice(top, lines.endOf(last));
  const found = [...text.matchAll(/\S/g)];
  const index = onBlank ? (found[letters - 1]?.index ?? -1) + 1 : (found[letters]?.index ?? text.length);
  ed.moveTo(last === end.line && onBlank ? from : lines.at(lines.offset(top) + index));
}

const filter: Operator = async (ed, { start, end, selected }) => {
  const range = selected ? "'<,'>" : end.line > start.line ? `.,.+${end.line - start.line}` : ".";
  await ed.driver.ex(ed, await nextLine(ed, ":", `${range}!`));
};

const upper: Operator = (ed, area) => convert(ed, area, (text) => recase(text.replaceAll("ß", "SS"), "upper"));
const lower: Operator = (ed, area) => convert(ed, area, (text) => recase(text, "lower"));
const swap: Operator = (ed, area) => convert(ed, area, (text) => recase(text, "swap"));

export const operators = byKey<Operator>([
  ["d", remove],
  ["c", change],
  ["y", yank],
  ["< >", shiftArea],
  ["gU", upper],
  ["gu", lower],
  ["g~", swap],
  ["g?", (ed, area) => convert(ed, area, rot13)],
  ["gq gw", fill],
  ["=", byKeel(({ buffer }, region) => reindent(buffer, [region]))],
  ["gc", byKeel(({ buffer }, region) => toggleComments(buffer, region))],
  ["!", filter],
]);

/** The keys that are operators only on a selection. */
export const visualOperators = byKey<Operator>([
  ["x X D <Del>", remove],
  ["s S C R", change],
  ["Y", yank],
  ["U", upper],
  ["u", lower],
  ["~", swap],
  ["I A", insertAtSide],
  ["p P gp gP", putOver],
  ["\x01 \x18 g\x01 g\x18", addInArea],
  [
    "J gJ",
    (ed, { start, end }, { name }) => {
      const last = Math.max(end.line, start.line + 1);
      join(ed, start.line, last > ed.lines.count ? fail() : last, name === "J");
    },
  ],
]);
