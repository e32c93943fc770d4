// The cells live here, and outlast the page that shows them.

import {
  type Buffer,
  background,
  choose,
  currentBuffer,
  definePageModule,
  holdKeys,
  html,
  ignore,
  isWebBuffer,
  listBuffers,
  onPageMessage,
  pageOf,
  runForUser,
  UserError,
  type WebBuffer,
  z,
} from "keel/core";
import { capturing } from "./capture";
import { type Cell, cellTypes } from "./cell-type";
import type { ReplPage } from "./protocol";
import { scope } from "./typescript";
import { CellView, renderCells } from "./view";

export interface Place {
  readonly cell: Cell;
  readonly caret: number;
}

const longestOutput = 200_000;
const page = definePageModule<ReplPage>(new URL("./repl.page.ts", import.meta.url));
const evaluations = new Map<Cell, AbortController>();
const unpainted = new Set<Cell>();
let lastId = 0;
let lastVariable = 0;

const newCell = (type: string): Cell => ({ id: ++lastId, type, input: "", state: "new", output: "", value: undefined });
export const cells: Cell[] = [newCell("typescript")];

/** What a cell holds gets evaluated, so no other page may be taken for the notebook, whatever its modes. */
function isNotebook(buffer: Buffer): buffer is WebBuffer {
  return isWebBuffer(buffer) && pageOf(buffer.url)?.name === "repl" && buffer.frame?.partition === "scheme-app";
}

async function pageIn(buffer: Buffer): Promise<ReturnType<typeof page.in>> {
  if (!isNotebook(buffer)) throw new UserError("This buffer does not show the REPL");
  return page.in(await buffer.focusedDocument());
}

/** Starts following what is typed into a page that has just loaded. */
export async function attach(buffer: Buffer): Promise<void> {
  await pageIn(buffer)
    .then((methods) => methods.start())
    .catch(ignore);
}

const cellMessage = z.tuple([z.number(), z.string()]);

onPageMessage("keel:repl-input", cellMessage, ([id, text], buffer) => {
  const cell = isNotebook(buffer) && cells.find((other) => other.id === id);
  if (cell) cell.input = text;
});

onPageMessage(
  "keel:repl-action",
  cellMessage,
  ([cell, command], buffer) => isNotebook(buffer) && runForUser(command, { cell }),
);

/** The cell with that id, or else the one that has focus. */
export async function locate(id?: number): Promise<Place> {
  const { inputs, focused, caret } = await (await pageIn(currentBuffer())).read();
  const typed = new Map(inputs);
  const cell = cells.find((other) => other.id === (id ?? focused)) ?? (id === undefined ? cells.at(-1) : undefined);
  if (!cell) throw new UserError(`No cell has the id ${id}`);
  cell.input = typed.get(cell.id) ?? cell.input;
  return { cell, caret };
}

async function inPages(act: (methods: ReturnType<typeof page.in>) => Promise<void>): Promise<void> {
  await Promise.all(
    listBuffers()
      .filter(isNotebook)
      .map((buffer) => pageIn(buffer).then(act).catch(ignore)),
  );
}

function show(focus: Cell): Promise<void> {
  return inPages((methods) => methods.show(html(renderCells(cells)), focus.id));
}

function paint(cell: Cell): Promise<void> {
  unpainted.delete(cell);
  return inPages((methods) => methods.update(html(CellView({ cell }))));
}

function clear(cell: Cell, state: Cell["state"]): void {
  evaluations.get(cell)?.abort();
  evaluations.delete(cell);
  Object.assign(cell, { state, output: "", value: undefined, variable: undefined });
}

async function compute(cell: Cell, { signal }: AbortController): Promise<void> {
  const print = (text: string): void => {
    if (signal.aborted) return;
    cell.output = (cell.output + text).slice(-longestOutput);
    if (!unpainted.has(cell)) setTimeout(paint, 50, cell);
    unpainted.add(cell);
  };
  const stopped = new Promise((_, reject) =>
    signal.addEventListener("abort", () => reject(new UserError("Interrupted"))),
  );
  const work = capturing(print, async () => cellTypes.get(cell.type).evaluate?.(cell.input, { print, signal }));
  const [outcome] = await Promise.allSettled([Promise.race([work, stopped])]);
  // The cell has been cleaned, or is being evaluated again.
  if (evaluations.get(cell)?.signal !== signal) return;
  cell.state = outcome.status === "fulfilled" ? "done" : "failed";
  cell.value = outcome.status === "fulfilled" ? outcome.value : outcome.reason;
  if (cell.state === "done" && cell.value !== undefined) {
    cell.variable = `v${++lastVariable}`;
    scope[cell.variable] = cell.value;
  }
  await paint(cell);
}

/** Resolves to the cell's value. The last cell gets an empty one after it, where typing goes on. */
export async function evaluate(cell: Cell, input = cell.input): Promise<unknown> {
  clear(cell, "running");
  cell.input = input;
  const evaluation = new AbortController();
  evaluations.set(cell, evaluation);
  const next = cell === cells.at(-1) && input.trim() ? newCell(cell.type === "shell" ? "shell" : "typescript") : cell;
  if (next !== cell) cells.push(next);
  await show(next);
  await background(compute(cell, evaluation));
  return cell.state === "done" ? cell.value : undefined;
}

export function interrupt(cell: Cell): void {
  const running = cell.state === "running" ? cell : cells.findLast(({ state }) => state === "running");
  if (!running) throw new UserError("No cell is running");
  evaluations.get(running)?.abort();
}

export function add(type: string, after: Cell): Promise<void> {
  const cell = newCell(type);
  cells.splice(cells.indexOf(after) + 1, 0, cell);
  return show(cell);
}

export function step(cell: Cell, by: number): Promise<void> {
  return show(cells[cells.indexOf(cell) + by] ?? cell);
}

export function move(cell: Cell, by: number): Promise<void> {
  const index = cells.indexOf(cell);
  if (cells[index + by]) cells.splice(index + by, 0, ...cells.splice(index, 1));
  return show(cell);
}

export function reset(cell: Cell, input: string): Promise<void> {
  clear(cell, "new");
  cell.input = input;
  return show(cell);
}

export function remove(cell: Cell): Promise<void> {
  const index = cells.indexOf(cell);
  clear(cell, "new");
  cells.splice(index, 1);
  const next = cells[index] ?? cells.at(-1) ?? newCell("typescript");
  if (cells.length === 0) cells.push(next);
  return show(next);
}

async function edit(cell: Cell, from: number, to: number, text: string): Promise<void> {
  await (await pageIn(currentBuffer())).edit(cell.id, from, to, text);
}

export async function reformat(cell: Cell): Promise<void> {
  const { format } = cellTypes.get(cell.type);
  if (!format) throw new UserError(`A ${cell.type} cell cannot be reformatted`);
  await holdKeys(Promise.try(format, cell.input).then((text) => edit(cell, 0, cell.input.length, text)));
}

export async function suggest({ cell, caret }: Place): Promise<void> {
  const before = cell.input.slice(0, caret);
  if (/\n *$/.test(before)) return edit(cell, caret, caret, "  ");
  const { replace = 0, items = [] } = (await cellTypes.get(cell.type).suggest?.(before)) ?? {};
  const [first] = items;
  if (first === undefined) throw new UserError("No completions");
  const picked = items.length === 1 ? first : await choose("Complete", items);
  await edit(cell, caret - replace, caret, picked);
}
