import type { Pos } from "../document/lines";
import type { Call, Editor } from "../editor";
import type { Shape } from "../memory";

/** Where a motion ends, or what a text object covers. */
export interface Target {
  readonly to: Pos;
  readonly kind: "exclusive" | "inclusive" | "line";
  /** An object's other end. */
  readonly start?: Pos;
  /** What an object turns a selection into. */
  readonly shape?: Shape;
  /** The screen column for later vertical motions, if it is not that of `to`. */
  readonly goal?: number;
  /** Whether the place left goes to the jump list. */
  readonly jump?: boolean;
  /** Whether text deleted with it goes to register 1 however short it is. */
  readonly large?: boolean;
  /** Whether an exclusive end at a line's start takes the line break before it. */
  readonly takesBreak?: boolean;
}

export type Motion = (ed: Editor, call: Call) => Target | Promise<Target>;
