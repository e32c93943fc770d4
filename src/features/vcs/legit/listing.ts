// A page with an item on each row: the status, a log, the commands that were run.

import { type Content, currentBuffer, type TextBuffer, UserError } from "keel/core";
import { checkUnedited, highlightLine, linesOf, oneLine, type Page, rewrite, type Subject, styled } from "./page";
import type { Session } from "./session";
import { subjectOf } from "./subjects";
import type { Area, Change, Commit, Worktree } from "./vcs/types";

export type Item =
  | { readonly type: "section"; readonly area?: Area; readonly changes: readonly Change[]; readonly folded: boolean }
  | { readonly type: "change"; readonly change: Change }
  | { readonly type: "commit" | "stash"; readonly commit: Commit }
  | { readonly type: "worktree"; readonly worktree: Worktree }
  | { readonly type: "note" };

export interface Row {
  readonly content: readonly Content[];
  readonly item?: Item;
  readonly section?: string;
  /** With the section, what tells the row from others across a refresh. */
  readonly key?: string;
}

/** Whether stepping from item to item stops on a row. A folded section is one item. */
export const isStop = ({ item }: Row): boolean => item !== undefined && (item.type !== "section" || item.folded);

export function commitContent({ short, refs, subject }: Commit, graph?: string): Content[] {
  return [
    styled(`${short} `, "muted"),
    ...(graph ? [styled(`${graph} `, "accent")] : []),
    ...refs.map((name) =>
      styled(
        `${oneLine(name.replace(/^HEAD -> |^tag: /, ""))} `,
        name.startsWith("tag: ") ? "warning" : name.startsWith("HEAD") ? "success bold" : "success",
      ),
    ),
    oneLine(subject),
  ];
}

export class Listing implements Page {
  rows: readonly Row[] = [];
  /** Set for a refresh after which the cursor goes on to the next row, in place of following its file elsewhere. */
  advancing = false;
  #loads = 0;
  #loading: Promise<void> | undefined;

  constructor(
    readonly session: Session,
    readonly buffer: TextBuffer,
    private readonly read: () => Promise<Row[]>,
  ) {}

  get index(): number {
    return this.buffer.point.line.number - 1;
  }

  get row(): Row | undefined {
    return this.rows[this.index];
  }

  /** The items of the selected rows, or else the one under the cursor. */
  get chosen(): Item[] {
    checkUnedited(this.buffer);
    const [first, last] = linesOf(this.buffer);
    const items = this.rows.slice(first, last + 1).flatMap(({ item }) => item ?? []);
    const inner = items.filter((item) => item.type !== "section");
    return inner.length > 0 ? inner : items;
  }

  subject(): Subject | undefined {
    return subjectOf(this.session.vcs, this.row?.item);
  }

  /** Of several that overlap, the latest counts, and all wait for it. */
  reload(): Promise<void> {
    const load = ++this.#loads;
    this.#loading = this.read().then((rows) => (load === this.#loads ? this.show(rows) : this.#loading));
    return this.#loading;
  }

  /** A reload that nobody asked for. It leaves rows that are the same alone, and any while `isBusy`. */
  async recheck(isBusy: () => boolean): Promise<void> {
    const load = this.#loads;
    const rows = await this.read();
    if (load === this.#loads && !isBusy() && !Bun.deepEquals(rows, this.rows)) this.show(rows);
  }

  moved(): void {
    highlightLine(this.buffer);
  }

  show(rows: readonly Row[]): void {
    if (this.buffer.deleted) return;
    const index = this.#successor(rows);
    const column = rows[index]?.key === this.row?.key ? this.buffer.point.column : 0;
    this.rows = rows;
    this.advancing = false;
    rewrite(
      this.buffer,
      rows.flatMap(({ content }) => [...content, "\n"]),
    );
    this.buffer.markActive = false;
    this.buffer.point.moveToLine(index + 1, column);
  }

  /** Where the cursor's item is among new rows; failing that, its neighbour. */
  #successor(rows: readonly Row[]): number {
    const { row, index } = this;
    const conflict = rows.findIndex(({ item, section }) => section === "conflicts" && item?.type === "change");
    if (this.rows.length === 0) return conflict >= 0 ? conflict : Math.max(0, rows.findIndex(isStop));
    if (!row) return rows.length;
    const identity = ({ section, key }: Row): string => `${section} ${key}`;
    const places = new Map(rows.flatMap((other, at) => (other.key === undefined ? [] : [[identity(other), at]])));
    const same = places.get(identity(row));
    if (same !== undefined) return same;
    const siblings = [...this.rows.slice(index), ...this.rows.slice(0, index).reverse()];
    const sibling = siblings.find(
      (other) => other.section === row.section && isStop(other) && places.has(identity(other)),
    );
    const neighbour = sibling && places.get(identity(sibling));
    const elsewhere = row.key ? rows.findIndex(({ key }) => key === row.key) : -1;
    if (elsewhere >= 0 && !(this.advancing && sibling)) return elsewhere;
    const nearest = Math.min(index, rows.length - 1);
    return (
      neighbour ??
      (row.item
        ? Math.max(
            0,
            rows.findLastIndex((other, at) => at <= nearest && other.item),
          )
        : nearest)
    );
  }
}

/** The list that has the keyboard, if one has. */
export function focusedListing({ front }: Session): Listing | undefined {
  return front instanceof Listing && front.buffer === currentBuffer() ? front : undefined;
}

/** The list in the left pane, whichever pane has the keyboard. */
export function frontListing({ front }: Session): Listing {
  if (front instanceof Listing) return front;
  throw new UserError("This needs one of legit's lists");
}

/** The commits that the user is pointing at, from the top down. */
export function chosenCommits(session: Session): Commit[] {
  const items = session.front instanceof Listing && session.owns(currentBuffer()) ? session.front.chosen : [];
  return items.flatMap((item) => (item.type === "commit" ? item.commit : []));
}
