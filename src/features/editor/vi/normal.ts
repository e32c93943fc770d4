// Reads one command of the normal or visual state, and runs it.

import { changes, commands, normalCommands, swapEnds } from "./commands";
import { ordered, type Pos } from "./document/lines";
import { type Call, type Editor, fail } from "./editor";
import { type Area, motionArea, selectedArea } from "./edits/area";
import { fillInPlace, type Operator, operators, visualOperators } from "./edits/operators";
import { replaceArea, replacingChar } from "./edits/overwrite";
import { evaluate } from "./ex/expression";
import { feed, nextChar, nextKey, nextLine } from "./input";
import type { MapMode } from "./mappings";
import { type Change, type Extent, memory, type Shape } from "./memory";
import { motions, textObject } from "./motions/index";
import { linesAway } from "./motions/screen";
import type { Target } from "./motions/target";
import { escapeKey } from "./notation";
import { fromText, isRegister } from "./registers";
import { endVisual, extentOf, selectExtent, shapeOfKey } from "./selection";
import { leaveInsert } from "./typing/keys";
import { applyStrokes } from "./typing/strokes";

const shorthands: Readonly<Record<string, string>> = {
  x: "dl",
  "<Del>": "dl",
  X: "dh",
  D: "d$",
  C: "c$",
  s: "cl",
  S: "cc",
  Y: "yy",
};
const largestCount = 999_999_999;

/** Reads counts, for a command also a register, and then the one or two keys of a name. */
async function readCall(ed: Editor, mapped: MapMode, earlier?: Call): Promise<Call> {
  let { given, register } = earlier ?? {};
  const kept = ed.keys.length;
  for (let digits = ""; ; ) {
    ed.keys.length = kept;
    const key = await nextKey(ed, { mapped });
    if (/^\d$/.test(key) && (digits || key !== "0")) {
      digits += key;
      continue;
    }
    if (key === "<Del>" && digits) {
      digits = digits.slice(0, -1);
      continue;
    }
    if (digits) given = Math.min((given ?? 1) * Number(digits), largestCount);
    digits = "";
    if (key !== '"' || earlier) {
      const name = /^[gzZ[\]]$/.test(key) ? key + (await nextKey(ed)) : key;
      return { name, given, count: given ?? 1, register, operator: earlier?.name };
    }
    register = await nextChar(ed, false);
    if (!isRegister(register)) fail();
    if (register === "=") memory.registers.set("=", fromText(evaluate(ed, await nextLine(ed, "="))));
  }
}

function remember(ed: Editor, { register, given }: Call, extent?: Extent): void {
  memory.change = { register, count: given, keys: [...ed.keys], extent };
  if (ed.insertion) ed.insertion.change = memory.change;
}

function move(ed: Editor, { to, goal, jump, start, shape = "char" }: Target): void {
  if (jump) ed.marks.jumpFrom(ed.cursor);
  if (start) ed.visual = { shape, anchor: start };
  [ed.cursor, ed.goal] = [to, goal];
}

async function apply(ed: Editor, operator: Operator, area: Area, call: Call): Promise<void> {
  const from = ed.cursor;
  const { start, end, shape } = area;
  // Undo after filling goes back to where the cursor was, and after any other operator to the start of its text.
  if (/^g[qw]$/.test(call.name)) ed.editing();
  ed.moveTo(start);
  if (call.name === "gw") fillInPlace(ed, area, from);
  else await operator(ed, area, call);
  if (!ed.step || ed.insertion || /^[yY]$/.test(call.name) || start.line === end.line) return;
  ed.savedLine = undefined;
  ed.edited(shape === "char" ? start : { ...start, col: 0 });
}

async function operate(ed: Editor, operator: Operator, call: Call): Promise<void> {
  let forced: Shape | undefined;
  let next = await readCall(ed, "o", call);
  while (shapeOfKey[next.name]) {
    forced = shapeOfKey[next.name];
    next = await readCall(ed, "o", { ...next, name: call.name });
  }
  const { name, count } = next;
  const from = ed.cursor;
  let target: Target;
  if (name === call.name || name === call.name.at(-1)) {
    const line = linesAway(ed, count - 1);
    const keepsColumn = call.name === "y" || !ed.options.startofline;
    target = { to: keepsColumn ? ed.atColumn(line, ed.wantedColumn) : ed.firstNonBlank(line), kind: "line" };
    if (call.name === "y" && line === from.line) target = { ...target, to: from };
  } else target = await (name === "i" || name === "a" ? textObject : (motions.get(name) ?? fail()))(ed, next);
  if (target.jump) ed.marks.jumpFrom(from);
  ed.goal = target.goal;
  await apply(ed, operator, motionArea(ed, from, target, forced), { ...call, count: 1 });
  if (call.name !== "y") remember(ed, next);
}

/** The dot starts at the cursor, and a block keeps its width even if its last line is short. */
function repeatedArea(ed: Editor, area: Area, start: Pos, { columns }: Extent): Area {
  if (area.shape === "char") return area;
  const left = ed.column(start);
  const block = area.block && { ...area.block, left, right: area.block.toEnd ? area.block.right : left + columns - 1 };
  return { ...area, start, block };
}

async function operateOnSelection(
  ed: Editor,
  visual: NonNullable<Editor["visual"]>,
  given: Operator | undefined,
  call: Call,
): Promise<void> {
  const { name } = call;
  const char = given ? "" : await replacingChar(ed);
  const operator: Operator = given ?? ((_, area) => replaceArea(ed, area, char));
  // Capitals take whole lines, or in a block the rest of each.
  const { shape } = visual;
  if (/^[SR]$/.test(name) || (/^[XDCYIA]$/.test(name) && shape !== "block")) visual.shape = "line";
  else if (/^[DC]$/.test(name)) ed.goal = Infinity;
  const extent = ed.repeated?.extent ?? extentOf(ed, visual);
  const area = selectedArea(ed, visual.shape, visual.anchor, !/^([<>=!J]|g[qwcJ])$/.test(name));
  if (ed.repeated) ed.visual = undefined;
  else memory.extent = extent;
  visual.shape = shape;
  endVisual(ed);
  // Of a put over a selection, the dot repeats only the deletion.
  if (/^g?[pP]$/.test(name)) memory.change = { keys: ["d"], extent, register: name === "P" ? "_" : undefined };
  await apply(ed, operator, ed.repeated ? repeatedArea(ed, area, visual.anchor, extent) : area, call);
  if (!/^([yY]|g?[pP])$/.test(name)) remember(ed, call, extent);
}

async function repeat(ed: Editor, call: Call): Promise<void> {
  const change: Change = memory.change ?? fail();
  const { extent, strokes = [] } = change;
  const numbered = /^[1-8]$/.test(change.register ?? "") ? String(Number(change.register) + 1) : undefined;
  const register = call.register ?? numbered ?? change.register;
  const count = (extent ? undefined : call.given) ?? change.count;
  const { typeahead, unmapped, scripted, heard } = ed;
  Object.assign(ed, { typeahead: [], unmapped: 0, scripted: true, heard: [], repeated: change });
  try {
    feed(ed, [...(register ? ['"', register] : []), ...String(count ?? ""), ...change.keys]);
    if (extent) selectExtent(ed, extent);
    await runCommand(ed);
    if (ed.insertion) await applyStrokes(ed, ed.insertion, strokes);
  } finally {
    if (ed.insertion) await leaveInsert(ed, ed.insertion);
    Object.assign(ed, { typeahead, unmapped, scripted, heard, repeated: undefined });
  }
}

async function inVisual(ed: Editor, visual: NonNullable<Editor["visual"]>, call: Call): Promise<void> {
  const { name } = call;
  const operator = visualOperators.get(name) ?? operators.get(name);
  if (operator || name === "r") return operateOnSelection(ed, visual, operator, call);
  if (name === "o" || name === "O") return swapEnds(ed, visual, name === "O");
  if (name === "i" || name === "a") return move(ed, await textObject(ed, call));
  const command = commands.get(name) ?? fail();
  if (name !== ":") return command(ed, call);
  const [start] = ordered(visual.shape === "line" ? { ...visual.anchor, col: 0 } : visual.anchor, ed.cursor);
  const area = visual.shape === "block" ? selectedArea(ed, "block", visual.anchor, false) : { start };
  endVisual(ed);
  ed.moveTo(ed.lines.clip(area.start));
  return command(ed, { ...call, name: "visual:" });
}

export async function runCommand(ed: Editor): Promise<void> {
  ed.keys = [];
  ed.goal = ed.wantedColumn;
  const call = await readCall(ed, ed.visual ? "v" : "n");
  const { name } = call;
  const motion = motions.get(name);
  if (motion) return move(ed, await motion(ed, call));
  if (name.length > 1 && name.endsWith(escapeKey)) return;
  if (ed.visual) return inVisual(ed, ed.visual, call);
  if (name === ".") return repeat(ed, call);
  const [first = name, ...rest] = shorthands[name] ?? [];
  const operator = operators.get(first);
  if (operator) {
    if (rest.length > 0) ed.keys = [first];
    feed(ed, rest);
    const { length } = ed.heard;
    await operate(ed, operator, { ...call, name: first });
    if (rest.length > 0) ed.heard.length = length;
    return;
  }
  const change = changes.get(name);
  // `gi` is repeated where the cursor is, and a put or an addition is remembered even if it fails.
  if (name === "gi") ed.keys = ["i"];
  if (change && (/[pP]$/.test(name) || name < " ")) remember(ed, call);
  await (change ?? normalCommands.get(name) ?? commands.get(name) ?? fail())(ed, call);
  if (change) remember(ed, call);
}
