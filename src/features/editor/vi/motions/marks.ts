// Setting marks and going to them.

import { showBuffer, UserError } from "keel/core";
import { compare, ordered, type Pos } from "../document/lines";
import { type Call, type Editor, fail } from "../editor";
import { memory } from "../memory";
import { publish } from "../selection";
import type { Target } from "./target";

export function markOf(ed: Editor, name: string): Pos {
  const { named } = ed.marks;
  const [anchor, head] = [named.get("anchor"), named.get("head")];
  if ((name === "<" || name === ">") && anchor && head) {
    const pos = ordered(anchor, head)[name === "<" ? 0 : 1];
    return ed.lastVisual?.shape === "line" ? { line: pos.line, col: name === "<" ? 0 : Infinity } : pos;
  }
  const whole = { "[": { line: 1, col: 0 }, "]": { line: ed.lines.count, col: 0 } }[name];
  const pos = named.get(name === "`" ? "'" : name) ?? whole;
  if (!pos) throw new UserError(`Mark ${name} is not set`);
  return pos;
}

export function setMark(ed: Editor, name: string, pos: Pos): void {
  const { named } = ed.marks;
  if (name === "'" || name === "`") {
    ed.marks.jumpFrom(pos);
    return ed.marks.settle({ line: 0, col: 0 });
  }
  if (name === "<" || name === ">") {
    ed.lastVisual ??= { shape: "char", goal: undefined };
    for (const end of ["anchor", "head"])
      if (!named.has(end) || (end === "anchor") === (name === "<")) named.set(end, pos);
    return;
  }
  if (!/^[a-zA-Z[\]]$/.test(name)) fail();
  if (/[A-Z]/.test(name)) {
    memory.markOwners.get(name)?.deref()?.marks.named.delete(name);
    memory.markOwners.set(name, new WeakRef(ed));
  }
  named.set(name, pos);
}

function targetAt(ed: Editor, pos: Pos, exact: boolean): Target {
  if (pos.line > ed.lines.count) throw new UserError("The mark's line is gone");
  if (!exact) return { to: ed.firstNonBlank(pos.line), kind: "line" };
  return { to: ed.lines.clip(pos, ed.pastEnd), kind: "exclusive", large: true };
}

export function toMark(ed: Editor, name: string, { name: key, operator }: Call): Target {
  const exact = key.endsWith("`");
  const owner = memory.markOwners.get(name)?.deref();
  if (!owner || owner === ed || owner.buffer.deleted) {
    return { ...targetAt(ed, markOf(ed, name), exact), jump: !key.startsWith("g") };
  }
  if (operator) throw new UserError(`Mark ${name} is in ${owner.buffer.name}`);
  showBuffer(owner.buffer);
  owner.moveTo(targetAt(owner, markOf(owner, name), exact).to);
  publish(owner);
  return { to: ed.cursor, kind: "exclusive" };
}

/** `]'` and its kin. */
export function toNearestMark(ed: Editor, { name, count }: Call): Target {
  const [sign, exact] = [name.startsWith("]") ? 1 : -1, name.endsWith("`")];
  const beyond = [...ed.marks.named]
    .filter(
      ([mark, pos]) => /^[a-z]$/.test(mark) && sign * (exact ? compare(pos, ed.cursor) : pos.line - ed.cursor.line) > 0,
    )
    .map(([, pos]) => pos)
    .sort((a, b) => sign * compare(a, b));
  return { ...targetAt(ed, beyond.slice(0, count).at(-1) ?? ed.cursor, exact), jump: true };
}

export function walkJumps(ed: Editor, by: number): void {
  const { jumps } = ed.marks;
  jumps.thin();
  if (jumps.index + by < 0 || jumps.index + by >= jumps.places.length) fail();
  if (jumps.index === jumps.places.length) {
    // The place that is left must be there to come back to.
    ed.marks.jumpFrom(ed.cursor);
    jumps.index--;
  }
  ed.moveTo(jumps.places[jumps.index + by] ?? fail());
  jumps.index += by;
}

export function walkChanges(ed: Editor, by: number): void {
  const { changes } = ed.marks;
  const last = changes.places.length - 1;
  if (last < 0 || (by < 0 ? changes.index === 0 : changes.index === last)) {
    throw new UserError(`There is no ${by < 0 ? "older" : "newer"} change`);
  }
  changes.index = Math.max(0, Math.min(changes.index + by, last));
  ed.moveTo(changes.places[changes.index] ?? ed.cursor);
}
