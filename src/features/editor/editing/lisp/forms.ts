// The expressions around a position, as a tree.

import { type Region, type TextBuffer, UserError } from "keel/core";
import { tokensNear } from "../sexps";

export interface Form extends Region {
  /** Absent for a symbol or a string. */
  readonly children?: Form[];
  /** What is between its brackets. */
  readonly inside: Region;
  readonly parent?: Form;
}

/** The innermost brackets that enclose a position; or, without a parent, the whole text. */
export function formAround(buffer: TextBuffer, position: number): Form {
  const root: Form = { from: 0, to: buffer.length, inside: { from: 0, to: buffer.length }, children: [] };
  let current = root;
  for (const { from, to, depth } of tokensNear(buffer, position)) {
    if (depth < 0) {
      if (!current.parent) continue;
      [current.to, current.inside.to] = [to, from];
      current = current.parent;
      continue;
    }
    const form: Form = depth
      ? { from, to: Infinity, inside: { from: to, to: Infinity }, children: [], parent: current }
      : { from, to, inside: { from, to }, parent: current };
    current.children?.push(form);
    if (depth) current = form;
  }
  const holds = ({ children, inside }: Form): boolean => !!children && inside.from <= position && position <= inside.to;
  for (current = root; current.children?.some(holds); ) current = current.children.find(holds) ?? current;
  return whole(current);
}

export function whole(form: Form): Form {
  if (form.to === Infinity) throw new UserError("The brackets are not balanced");
  return form;
}

export function sibling(form: Form, step: 1 | -1): Form | undefined {
  const all = form.parent?.children ?? [];
  const found = all[all.indexOf(form) + step];
  return found && whole(found);
}
