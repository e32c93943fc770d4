import type { ChangeDesc, Line } from "@codemirror/state";
import type { TextBuffer } from "./buffer";

/** A link in the chain of a buffer's edits. Points hold the chain, and the buffer only its end. */
export interface Revision {
  next?: { readonly changes: ChangeDesc; readonly revision: Revision };
}

/** Text inserted at a `left-inserting` point goes to its left, so the point moves on; a `right-inserting` one stays. */
export type PointKind = "left-inserting" | "right-inserting";

/** A place in a text buffer, in UTF-16 code units from 0. */
export abstract class Point {
  constructor(readonly buffer: TextBuffer) {}

  abstract get position(): number;
  protected abstract place(position: number): void;

  moveTo(to: number | Point): this {
    const position = typeof to === "number" ? to : to.position;
    this.place(Math.max(0, Math.min(position, this.buffer.length)));
    return this;
  }

  /** Lines count from 1 and columns from 0. */
  moveToLine(line: number, column = 0): this {
    const { doc } = this.buffer.state;
    const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    return this.moveTo(Math.min(from + column, to));
  }

  get line(): Line {
    return this.buffer.state.doc.lineAt(this.position);
  }

  get column(): number {
    return this.position - this.line.from;
  }

  copy(kind?: PointKind): Point {
    return this.buffer.makePoint(this.position, kind);
  }
}

/** The head of the buffer's main selection. */
export class Cursor extends Point {
  get position(): number {
    return this.buffer.state.selection.main.head;
  }

  protected place(anchor: number): void {
    this.buffer.dispatch({ selection: { anchor } });
  }
}

/** Follows edits by catching up when it is read. The buffer does not know of it, so it costs nothing and needs no freeing. */
export class Marker extends Point {
  #position = 0;
  #revision: Revision = {};

  constructor(
    buffer: TextBuffer,
    readonly kind: PointKind,
  ) {
    super(buffer);
  }

  get position(): number {
    for (let step = this.#revision.next; step; step = this.#revision.next) {
      this.#position = step.changes.mapPos(this.#position, this.kind === "left-inserting" ? 1 : -1);
      this.#revision = step.revision;
    }
    return this.#position;
  }

  protected place(position: number): void {
    this.#position = position;
    this.#revision = this.buffer.revision;
  }
}
