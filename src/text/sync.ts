// Keeps a text in Bun and its replica in a view the same, whichever is edited. Runs on both sides.

import { ChangeSet, EditorSelection } from "@codemirror/state";

export interface Packet {
  /** How many of the other side's change sets the sender had applied. */
  readonly seen: number;
  /** A `ChangeSet` as JSON. */
  readonly changes?: unknown;
  /** An `EditorSelection` as JSON, in the sender's text after the changes. */
  readonly selection?: unknown;
}

/** A side that only listens reports what it has seen after this many change sets, so the other can forget them. */
const acknowledgeAfter = 64;

/** A range whose text was all replaced comes out of `map` with its ends crossed. It becomes a cursor. */
export function upright(selection: EditorSelection): EditorSelection {
  const { ranges, mainIndex } = selection;
  if (ranges.every(({ from, to }) => from <= to)) return selection;
  const mended = ranges.map((range) => (range.from > range.to ? EditorSelection.cursor(range.from) : range));
  return EditorSelection.create(mended, mainIndex);
}

/** One end of the link. Changes that cross on the way are each mapped over the other. */
export class Channel {
  #sent = 0;
  #seen = 0;
  #reported = 0;
  #unconfirmed: ChangeSet[] = [];

  /** Where both sides insert at one place, the text of the side that `leads` comes first. */
  constructor(private readonly leads: boolean) {}

  get owesAcknowledgement(): boolean {
    return this.#seen - this.#reported >= acknowledgeAfter;
  }

  outgoing(changes?: ChangeSet, selection?: EditorSelection): Packet {
    const edits = changes?.empty === false ? changes : undefined;
    if (edits) {
      this.#sent++;
      this.#unconfirmed.push(edits);
    }
    this.#reported = this.#seen;
    return { seen: this.#seen, changes: edits?.toJSON(), selection: selection?.toJSON() };
  }

  /** What a packet means for this side's text. `since` are the edits made here that the sender did not know. */
  incoming(packet: Packet): { changes?: ChangeSet; selection?: EditorSelection; since: readonly ChangeSet[] } {
    this.#unconfirmed = this.#unconfirmed.slice(this.#unconfirmed.length - (this.#sent - packet.seen));
    let changes = packet.changes === undefined ? undefined : ChangeSet.fromJSON(packet.changes);
    if (changes) this.#seen++;
    this.#unconfirmed = this.#unconfirmed.map((own) => {
      if (!changes) return own;
      const rebased = own.map(changes, this.leads);
      changes = changes.map(own, !this.leads);
      return rebased;
    });
    const since = [...this.#unconfirmed];
    const sent = packet.selection === undefined ? undefined : EditorSelection.fromJSON(packet.selection);
    return { changes, selection: sent && since.reduce((selection, own) => upright(selection.map(own)), sent), since };
  }
}
