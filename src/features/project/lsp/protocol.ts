/** A note that floats beside a place in the text. */
export interface Tip {
  readonly position: number;
  readonly blocks: readonly {
    readonly text: string;
    readonly code?: boolean;
    /** A stretch of the text that stands out. */
    readonly strong?: readonly [from: number, to: number];
  }[];
}
