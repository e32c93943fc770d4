import type { Child } from "hono/jsx";
import { Registry, type Undo } from "keel/core";

export interface Cell {
  readonly id: number;
  readonly type: string;
  input: string;
  state: "new" | "running" | "done" | "failed";
  /** What was printed. */
  output: string;
  /** What `evaluate` gave or, if the cell failed, threw. */
  value: unknown;
  /** The variable that holds the value in other cells. */
  variable?: string;
}

export interface Evaluation {
  /** Adds to the cell's output, at once. So does `console`. */
  print(text: string): void;
  /** Aborts when the cell is interrupted, cleaned, deleted or evaluated again. */
  readonly signal: AbortSignal;
}

export interface Suggestions {
  /** How many characters before the caret the pick replaces. */
  readonly replace: number;
  readonly items: readonly string[];
}

export interface CellType {
  readonly name: string;
  readonly doc: string;
  evaluate?(input: string, evaluation: Evaluation): unknown;
  /** Gets the input up to the caret. */
  suggest?(before: string): Suggestions | Promise<Suggestions>;
  format?(input: string): string | Promise<string>;
  /** Each of these replaces a part of the cell; `usual` is what that would be. */
  renderInput?(cell: Cell, usual: Child): Child;
  renderActions?(cell: Cell, usual: Child): Child;
  renderResults?(cell: Cell, usual: Child): Child;
  render?(cell: Cell, usual: Child): Child;
}

export const cellTypes = new Registry<CellType>("cell type");

/** Adds a type of REPL cell, which add-cell offers. */
export function defineCellType(type: CellType): Undo {
  return cellTypes.add(type);
}
