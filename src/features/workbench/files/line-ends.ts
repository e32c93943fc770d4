// In a buffer every line ends in "\n". Where a file mixes LF and CRLF, the rarer ends are remembered by their place.

import { invertedEffects } from "@codemirror/commands";
import { type EditorState, RangeSet, RangeValue, StateEffect, StateField } from "@codemirror/state";
import type { FileFormat } from "./state";

type LineEnd = FileFormat["lineEnd"];

const spellings = { lf: "\n", crlf: "\r\n", cr: "\r" };

export function normalise(raw: string): { text: string; lineEnd: LineEnd; odd: number[] } {
  if (!raw.includes("\r")) return { text: raw, lineEnd: "lf", odd: [] };
  if (!raw.includes("\n")) return { text: raw.replaceAll("\r", "\n"), lineEnd: "cr", odd: [] };
  const [lf, crlf]: [number[], number[]] = [[], []];
  for (let at = raw.indexOf("\n"); at >= 0; at = raw.indexOf("\n", at + 1)) {
    if (raw[at - 1] === "\r") crlf.push(at - 1 - crlf.length);
    else lf.push(at - crlf.length);
  }
  const text = raw.replaceAll("\r\n", "\n");
  return crlf.length > lf.length ? { text, lineEnd: "crlf", odd: lf } : { text, lineEnd: "lf", odd: crlf };
}

export function denormalise(text: string, lineEnd: LineEnd, odd: readonly number[]): string {
  const pieces = [...odd, text.length].map((end, index) => text.slice((odd[index - 1] ?? -1) + 1, end));
  if (lineEnd === "lf") return pieces.join("\r\n");
  return pieces.map((piece) => piece.replaceAll("\n", spellings[lineEnd])).join("\n");
}

class OddEnd extends RangeValue {
  override startSide = 1;
  override endSide = -1;
}

const oddEnd = new OddEnd();
const rangesAt = (positions: readonly number[]): ReturnType<OddEnd["range"]>[] =>
  positions.map((at) => oddEnd.range(at, at + 1));

const setOdd = StateEffect.define<readonly number[]>();
const restoreOdd = StateEffect.define<readonly number[]>({
  map: (positions, changes) => positions.map((at) => changes.mapPos(at, 1)),
});

const oddEnds = StateField.define<RangeSet<OddEnd>>({
  create: () => RangeSet.empty,
  update: (set, { changes, effects }) =>
    effects.reduce((current, effect) => {
      if (effect.is(setOdd)) return RangeSet.of(rangesAt(effect.value));
      return effect.is(restoreOdd) ? current.update({ add: rangesAt(effect.value), sort: true }) : current;
    }, set.map(changes)),
});

/** Undoing a deletion brings its line ends back as they were. */
const undoable = invertedEffects.of(({ changes, startState }) => {
  const deleted: number[] = [];
  changes.iterChangedRanges((from, to) =>
    startState.field(oddEnds, false)?.between(from, to, (at) => void (at >= from && at < to && deleted.push(at))),
  );
  return deleted.length > 0 ? [restoreOdd.of(deleted)] : [];
});

/** The effects that make these the odd line ends of a state. */
export function withOddEnds(state: EditorState, odd: readonly number[]): StateEffect<unknown>[] {
  if (state.field(oddEnds, false)) return [setOdd.of(odd)];
  return odd.length > 0 ? [StateEffect.appendConfig.of([oddEnds, undoable]), setOdd.of(odd)] : [];
}

export function oddEndsOf(state: EditorState): number[] {
  const found = new Set<number>();
  for (const at = state.field(oddEnds, false)?.iter(); at?.value; at.next()) {
    if (state.sliceDoc(at.from, at.from + 1) === "\n") found.add(at.from);
  }
  return [...found];
}
