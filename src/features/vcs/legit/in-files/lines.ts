// Whole lines of a file's buffer. They count from 0.

import { keysByCommand, type Region, type TextBuffer, textHooks } from "keel/core";

/** The text of some lines, with the last one's end. */
export function regionOf({ state: { doc } }: TextBuffer, from: number, to: number): Region {
  const start = (line: number): number => (line < doc.lines ? doc.line(line + 1).from : doc.length);
  return { from: start(from), to: start(to) };
}

export type Stretch = readonly [from: number, to: number, lineFace: string];

/** What each layer was last given. */
const painted = new WeakMap<TextBuffer, Map<string, string>>();

/** Gives lines their faces. Views follow an edit within a line by themselves, and so hear nothing of it. */
export function paint(buffer: TextBuffer, layer: string, stretches: readonly Stretch[]): void {
  const layers = painted.get(buffer) ?? new Map<string, string>();
  painted.set(buffer, layers);
  const signature = stretches.join();
  if (signature === (layers.get(layer) ?? "")) return;
  layers.set(layer, signature);
  buffer.properties.clear(layer);
  for (const [first, end, lineFace] of stretches) {
    const { from, to } = regionOf(buffer, first, end);
    buffer.properties.put(from, to, { lineFace }, layer);
  }
}

textHooks.changed.on("repaint legit's lines", (buffer, { changes, startState }) => {
  const layers = painted.get(buffer);
  if (!layers?.size) return;
  changes.iterChanges((from, to, _from, _to, inserted) => {
    if (inserted.lines === 1 && to < startState.doc.lineAt(from).to + 1 && to < startState.doc.length) return;
    for (const [layer, signature] of layers) if (signature) layers.set(layer, "stale");
  });
});

/** The stop that is `count` on from the point's line, going round at the ends. */
export function stopFrom(buffer: TextBuffer, stops: readonly number[], count: number): number {
  const here = buffer.point.line.number - 1;
  const passed = stops.filter((line) => (count > 0 ? line <= here : line < here)).length;
  const index = count > 0 ? passed - 1 + count : passed + count;
  return ((index % stops.length) + stops.length) % stops.length;
}

/** Moves the point to a line. A mark that is active stays. */
export function goToLine(buffer: TextBuffer, line: number): void {
  const head = regionOf(buffer, line, line).from;
  buffer.dispatch({ selection: { anchor: buffer.markActive ? buffer.state.selection.main.anchor : head, head } });
}

/** The keys of some commands, as a sentence for the message area. */
export function keyHints(buffer: TextBuffer, labels: Readonly<Record<string, string>>): string {
  const keys = keysByCommand(buffer);
  return Object.entries(labels)
    .map(([command, label]) => `${keys.get(command)?.[0] ?? command} ${label}`)
    .join(", ");
}
