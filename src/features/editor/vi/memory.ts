// What vi remembers from one command to the next, in all buffers.

import type { Editor } from "./editor";

export type Shape = "char" | "line" | "block";

export interface Register {
  readonly shape: Shape;
  readonly lines: readonly string[];
  /** A block's screen columns. */
  readonly width?: number;
}

/** An edit that Keel made while the user typed, such as a completion, counted from the cursor. */
export interface Splice {
  readonly before: number;
  readonly after: number;
  readonly text: string;
  /** Where the cursor ended, counted from the end of the text. */
  readonly move: number;
  /** The text starts with a bracket or a quote that was typed with pairs on, and is typed so again. */
  readonly paired?: boolean;
}

/** A key of the typing state, or an edit in place of one. */
export type Stroke = string | Splice;

/** How much a selection took in. `columns` is its width, or for several lines of characters its last column. */
export interface Extent {
  readonly shape: Shape;
  readonly lines: number;
  readonly columns: number;
}

/** What the dot repeats. */
export interface Change {
  readonly register?: string;
  readonly count?: number;
  readonly keys: readonly string[];
  readonly extent?: Extent;
  strokes?: readonly Stroke[];
}

export interface Query {
  readonly source: string;
  /** `*` and `#` pay no heed to smartcase. */
  readonly exactCase?: boolean;
}

export interface Offset {
  readonly from: "start" | "end" | "line";
  readonly by: number;
}

interface Memory {
  registers: Map<string, Register>;
  /** The buffer that has each capital mark. */
  markOwners: Map<string, WeakRef<Editor>>;
  change?: Change;
  extent?: Extent;
  inserted?: readonly Stroke[];
  find?: { char: string; forward: boolean; till: boolean };
  /** The last pattern of any command. */
  query?: Query;
  search?: { forward: boolean; offset?: Offset };
  substitution?: { query: Query; replacement: string; flags: string };
  /** What `~` stands for. */
  replacement?: string;
  commandLine?: string;
  shellLine?: string;
  played?: string;
}

const blank = (): Memory => ({ registers: new Map(), markOwners: new Map() });

export let memory = blank();

export function forget(): void {
  memory = blank();
}
