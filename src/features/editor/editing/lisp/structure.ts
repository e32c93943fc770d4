// Edits that move brackets and keep them balanced.

import { isolateHistory } from "@codemirror/commands";
import type { EditorState } from "@codemirror/state";
import { type Region, type TextBuffer, UserError } from "keel/core";
import { skip } from "../steps";
import { type Form, formAround, sibling, whole } from "./forms";
import { realign } from "./realign";

interface Change {
  readonly from: number;
  readonly to?: number;
  readonly insert?: string;
}

interface Plan {
  readonly changes: readonly Change[];
  /** Where the point goes, in the new text. By default it stays with its text. */
  readonly point?: number;
}

type Planner = (list: Form, point: number, state: EditorState) => Plan;

function enclosing(list: Form): Form {
  if (!list.parent) throw new UserError("No brackets enclose the point");
  return list;
}

function required(form: Form | undefined, lack: string): Form {
  if (!form) throw new UserError(lack);
  return whole(form);
}

const opener = ({ from, inside }: Form): Region => ({ from, to: inside.from });
const closer = ({ to, inside }: Form): Region => ({ from: inside.to, to });
const textOf = (state: EditorState, { from, to }: Region): string => state.sliceDoc(from, to);

/** A space, where the text on both sides of a stretch would otherwise run together. */
function parting(state: EditorState, { from, to }: Region): string {
  const [before, after] = [state.sliceDoc(Math.max(0, from - 1), from), state.sliceDoc(to, to + 1)];
  return /[^\s([{]/.test(before) && /[^\s)\]}]/.test(after) ? " " : "";
}

const removing = (state: EditorState, region: Region): Change => ({ ...region, insert: parting(state, region) });

/** The innermost enclosing list that has a neighbour on one side, and that neighbour. */
function withNeighbour(list: Form, step: 1 | -1): [Form, Form] {
  for (let form = enclosing(list); form.parent; form = whole(form.parent)) {
    const found = sibling(form, step);
    if (found) return [form, found];
  }
  throw new UserError(`No expression ${step > 0 ? "follows" : "precedes"} the brackets`);
}

const planners = {
  slurp(inner, _, state) {
    const [list, next] = withNeighbour(inner, 1);
    const gap = { from: list.inside.to, to: next.from };
    const isEmpty = list.children?.length === 0 && /^.[ \t]*$/.test(textOf(state, gap));
    return {
      changes: [isEmpty ? gap : removing(state, closer(list)), { from: next.to, insert: textOf(state, closer(list)) }],
    };
  },
  "backward-slurp"(inner, _, state) {
    const [list, previous] = withNeighbour(inner, -1);
    const gap = { from: previous.to, to: list.inside.from };
    const isEmpty = list.children?.length === 0 && !/[;\n]/.test(textOf(state, gap));
    const added = { from: previous.from, insert: textOf(state, opener(list)) };
    return { changes: [added, isEmpty ? gap : removing(state, opener(list))] };
  },
  barf(list, point, state) {
    const last = required(enclosing(list).children?.at(-1), "The brackets are empty");
    const end = sibling(last, -1)?.to ?? list.inside.from;
    const insert = textOf(state, closer(list)) + (end === last.from ? " " : "");
    return {
      changes: [{ from: end, insert }, removing(state, closer(list))],
      point: point <= end ? point : undefined,
    };
  },
  "backward-barf"(list, _, state) {
    const first = required(enclosing(list).children?.[0], "The brackets are empty");
    const start = sibling(first, 1)?.from ?? list.inside.to;
    const insert = (start === first.to ? " " : "") + textOf(state, opener(list));
    return { changes: [removing(state, opener(list)), { from: start, insert }] };
  },
  raise(list, point, state) {
    const all = enclosing(list).children ?? [];
    const { from, to, empty } = state.selection.main;
    const first = required(all.find((form) => form.to > from) ?? all.at(-1), "The brackets are empty");
    const last = empty ? first : (all.findLast((form) => form.from < to) ?? first);
    const changes = [
      { from: list.from, to: first.from },
      { from: last.to, to: list.to },
    ];
    return { changes, point: point > first.from && point < first.to ? undefined : list.from };
  },
  splice: (list, _, state) => ({ changes: [opener(enclosing(list)), closer(list)].map((end) => removing(state, end)) }),
  "splice-backward"(list, point, state) {
    const kept = enclosing(list).children?.find(({ to }) => to > point);
    if (!kept) return { changes: [{ from: list.from, to: list.to }] };
    return { changes: [{ from: list.from, to: kept.from }, closer(list)].map((cut) => removing(state, cut)) };
  },
  "splice-forward"(list, point, state) {
    const kept = enclosing(list).children?.findLast(({ from }) => from < point);
    if (!kept) return { changes: [{ from: list.from, to: list.to }] };
    return { changes: [opener(list), { from: kept.to, to: list.to }].map((cut) => removing(state, cut)) };
  },
  "wrap-round"(list, point, state) {
    const { from, to, empty } = state.selection.main;
    const forms = list.children?.filter((form) => form.to > from && (empty || form.from < to)) ?? [];
    const [first, last] = [forms[0], empty ? forms[0] : forms.at(-1)];
    if (!first || !last) return { changes: [{ from: point, insert: "()" }], point: point + 1 };
    const changes = [
      { from: first.from, insert: "(" },
      { from: whole(last).to, insert: ")" },
    ];
    return { changes, point: first.from + 1 };
  },
  split(list, point, state) {
    const atom = list.children?.find(({ from, to }) => from < point && point < to);
    if (atom && textOf(state, atom).startsWith('"')) {
      const at = point + ((point - skip(state.doc, point, false, /\\/)) % 2);
      return { changes: [{ from: at, insert: '" "' }], point: at + 1 };
    }
    const all = enclosing(list).children ?? [];
    const end = all.findLast(({ from }) => from < point)?.to ?? list.inside.from;
    const start = all.find(({ from }) => from >= end)?.from ?? list.inside.to;
    const changes = [
      { from: end, insert: textOf(state, closer(list)) },
      { from: start, insert: (start === end ? " " : "") + state.sliceDoc(list.inside.from - 1, list.inside.from) },
    ];
    return { changes, point: end + 1 };
  },
  join(list, point, state) {
    const before = required(
      list.children?.findLast(({ to }) => to <= point),
      "No expression precedes the point",
    );
    const after = required(sibling(before, 1), "No expression follows the point");
    const [one, other] = [before, after].map(({ to }) => state.sliceDoc(to - 1, to));
    const gap = { from: before.to - 1, to: after.from + 1 };
    if (one === other && /^"\s*"$/.test(textOf(state, gap))) return { changes: [gap] };
    if (one !== other || !before.children || !after.children)
      throw new UserError("Only two strings, or two groups in the same kind of brackets, can be joined");
    const space = before.to === after.from ? " " : "";
    return { changes: [closer(before), { ...opener(after), insert: space }] };
  },
} satisfies Record<string, Planner>;

export type Edit = keyof typeof planners;

export function apply(buffer: TextBuffer, edit: Edit): void {
  const { state } = buffer;
  const { head, from, empty } = state.selection.main;
  const plan: Plan = planners[edit](formAround(buffer, empty ? head : from), head, state);
  const changes = state.changes(plan.changes);
  const indents = realign(buffer, changes);
  const point = indents.mapPos(plan.point ?? changes.mapPos(head, head === plan.changes[0]?.from ? -1 : 1), 1);
  buffer.dispatch({
    changes: changes.compose(indents),
    selection: { anchor: point },
    annotations: isolateHistory.of("full"),
    scrollIntoView: true,
  });
}
