// The fields of one inserted snippet, as they follow the edits of its buffer.

import type { ChangeDesc, Text } from "@codemirror/state";
import type { Region } from "keel/core";
import { type Expansion, type Field, promoteOrphans } from "./expand";
import { transformed } from "./transform";

export const holds = (outer: Region, inner: Region): boolean => outer.from <= inner.from && inner.to <= outer.to;

export class Fields {
  all: Field[];
  /** Whether an edit has cut through a field's end, as undoing the snippet does. */
  broken = false;

  constructor({ fields, text }: Expansion, start: number) {
    this.all = fields.map((field) => {
      const closer = /[)\]}"'`]/.exec(text.charAt(field.to))?.[0];
      return { ...field, closer, from: start + field.from, to: start + field.to };
    });
  }

  owner(number: number): Field | undefined {
    return this.all.find((field) => field.number === number && !field.mirror);
  }

  /** The innermost field that can be typed in and holds a region. */
  at(region: Region): Field | undefined {
    return this.all.findLast((field) => !field.mirror && field.number > 0 && holds(field, region));
  }

  /** Text inserted where fields touch goes to `favoured`, or else to a place of the tab stop `number`. */
  follow(changes: ChangeDesc, number: number, favoured = this.owner(number)): void {
    const edits: [Region, length: number][] = [];
    // The last first, so that each one's positions still hold when its turn comes.
    changes.iterChangedRanges((from, to, start, end) => edits.unshift([{ from, to }, end - start]), true);
    for (const [edit, length] of edits) {
      const candidates = [favoured ?? [], this.all.filter((field) => field.number === number)].flat();
      this.#follow(edit, length, candidates.find((field) => holds(field, edit)) ?? this.at(edit));
    }
  }

  #follow(edit: Region, length: number, target: Field | undefined): void {
    const inner = (field: Field): boolean => !!target && field.opens > target.opens && field.closes < target.closes;
    const overlaps = ({ from, to }: Field): boolean => edit.from < edit.to && from < edit.to && to > edit.from;
    const replaced = edit.from < edit.to && !!target && holds(edit, target);
    // Typing over a placeholder takes the fields in it away.
    this.all = this.all.filter(
      (field) => !inner(field) || field.number === 0 || !(replaced || (overlaps(field) && holds(edit, field))),
    );
    promoteOrphans(this.all);
    this.broken ||= this.all.some((field) => !inner(field) && overlaps(field) && !holds(field, edit));
    const moved = (position: number, rank: number): number => {
      if (position < edit.from) return position;
      if (position > edit.to) return position + length - (edit.to - edit.from);
      const after = target
        ? rank >= target.closes || (rank > target.opens && position > edit.from)
        : position === edit.to;
      return after ? edit.from + length : edit.from;
    };
    for (const field of this.all)
      [field.from, field.to] = [moved(field.from, field.opens), moved(field.to, field.closes)];
  }

  /** A mirror that does not show its field's text, and what it should show. */
  stale(doc: Text): { mirror: Field; text: string } | undefined {
    for (const mirror of this.all) {
      const owner = mirror.mirror && mirror.number > 0 && this.owner(mirror.number);
      const text = owner && transformed(doc.sliceString(owner.from, owner.to), mirror.transform);
      if (typeof text === "string" && text !== doc.sliceString(mirror.from, mirror.to)) return { mirror, text };
    }
    return undefined;
  }
}
