// Places that follow their line, as Vim's do: an edit within the line leaves the column as it is.

import { compare, type Pos } from "./lines";

const longestList = 100;

/** Places in the order of time, and where a walk through them has got to. */
export class Trail {
  places: Pos[] = [];
  index = 0;

  /** With `instead`, it takes the place of the newest. */
  add(pos: Pos, instead = false): void {
    if (instead) this.places.pop();
    if (this.places.push(pos) > longestList) this.places.shift();
    this.index = this.places.length;
  }

  /** Leaves only the newest place of each line. */
  thin(): void {
    const stays = ({ line }: Pos, index: number): boolean =>
      this.places.findLastIndex((pos) => pos.line === line) === index;
    this.index = this.places.slice(0, this.index).filter(stays).length;
    this.places = this.places.filter(stays);
  }
}

/** The lines that `:global` has yet to visit, in order. */
export class Queue {
  #next = 0;
  /** Added to every line. Most edits are above them all, and so cost nothing. */
  #offset = 0;

  constructor(private lines: number[]) {}

  take(): number | undefined {
    const line = this.lines[this.#next++];
    return line === undefined ? undefined : line + this.#offset;
  }

  shift(first: number, removed: number, added: number): void {
    const lineAt = (index: number): number => (this.lines[index] ?? Infinity) + this.#offset;
    if (lineAt(this.lines.length - 1) < first) return;
    if (lineAt(this.#next) >= first) {
      while (lineAt(this.#next) < first + removed) this.#next++;
      this.#offset += added - removed;
      return;
    }
    this.lines = this.lines
      .slice(this.#next)
      .map((line) => line + this.#offset)
      .filter((line) => line < first || line >= first + removed)
      .map((line) => (line < first ? line : line + added - removed));
    this.#next = this.#offset = 0;
  }
}

export class Marks {
  /** By Vim's names. The last selection's ends are `anchor` and `head`. */
  readonly named = new Map<string, Pos>([["'", { line: 1, col: 0 }]]);
  readonly jumps = new Trail();
  readonly changes = new Trail();
  queue: Queue | undefined;
  #beforeJump: Pos | undefined;

  map(move: (pos: Pos, name?: string) => Pos | undefined): void {
    for (const [name, pos] of this.named) {
      const moved = move(pos, name);
      if (moved) this.named.set(name, moved);
      else this.named.delete(name);
    }
    this.#beforeJump &&= move(this.#beforeJump, "'");
    for (const trail of [this.jumps, this.changes]) trail.places = trail.places.map((pos) => move(pos) ?? pos);
  }

  shift(first: number, removed: number, added: number): void {
    this.queue?.shift(first, removed, added);
    this.map((pos, name = "") => {
      if (pos.line < first) return pos;
      if (pos.line >= first + removed) return { line: pos.line + added - removed, col: pos.col };
      return /^[a-z'^]$/.test(name) ? undefined : { line: first, col: pos.col };
    });
  }

  /** The text from a place on is about to be joined to an earlier line, at `to`. */
  join(from: Pos, to: Pos): void {
    if (from.line === to.line) return;
    this.map((pos) =>
      pos.line === from.line ? { line: to.line, col: to.col + Math.max(0, pos.col - from.col) } : pos,
    );
  }

  jumpFrom(pos: Pos): void {
    if (this.queue) return;
    this.#beforeJump ??= this.named.get("'");
    this.named.set("'", pos);
    this.jumps.add(pos);
  }

  /** After a command: a jump that went nowhere, or whose start is gone, does not count as the last. */
  settle(cursor: Pos): void {
    const last = this.named.get("'");
    if (this.#beforeJump && (!last || compare(last, cursor) === 0)) this.named.set("'", this.#beforeJump);
    this.#beforeJump = undefined;
  }

  /** Notes the text that was last changed or yanked. */
  bracket(start: Pos, end: Pos): void {
    this.named.set("[", start).set("]", end);
  }
}
