// Where the bookmarks of an open file are. They follow edits, and are found again by their text.

import { abbreviatePath, isInside, type Point, type TextBuffer } from "keel/core";
import { findFileBuffer } from "../../workbench/files/index";
import { fieldsOf, type Place, places } from "./store";

const layer = "bookmarks";

interface Mark {
  readonly point: Point;
  /** Tells whether the record has changed since. */
  readonly stored: string;
}

/** By name. */
const marks = new WeakMap<TextBuffer, Map<string, Mark>>();

const identity = ({ line, column, text }: Place): string => `${line}:${column}:${text}`;

function excerpt({ state: { doc } }: TextBuffer, number: number): string {
  const text = number <= doc.lines ? doc.line(number).text : "";
  return text
    .trim()
    .slice(0, 120)
    .toWellFormed()
    .replace(/[\0\r]/g, "")
    .trim();
}

export function placeAt(name: string, { buffer, line, column }: Point): Place {
  const [text, below] = [excerpt(buffer, line.number), excerpt(buffer, line.number + 1)];
  return { name, file: buffer.file ?? "", line: line.number, column: column + 1, text, below };
}

/** The number of the nearest line that has the place's text; if `exact`, with the same line below it. */
function lineOf(buffer: TextBuffer, { text, below }: Place, near: number, exact: boolean): number | undefined {
  const { lines } = buffer.state.doc;
  for (let distance = 0; (text || (exact && below)) && distance < Math.max(near, lines); distance++) {
    for (const number of [near + distance, near - distance]) {
      if (number < 1 || number > lines || excerpt(buffer, number) !== text) continue;
      if (!exact || excerpt(buffer, number + 1) === below) return number;
    }
  }
  return undefined;
}

export function pointOf(buffer: TextBuffer, place: Place): Point {
  const own = marks.get(buffer) ?? new Map<string, Mark>();
  const mark = own.get(place.name);
  const known = mark?.stored === identity(place) ? mark.point : undefined;
  if (known && excerpt(buffer, known.line.number) === place.text) return known;
  // The line was edited, or else moved, by a cut and paste or by a change on disk.
  const exact = lineOf(buffer, place, known?.line.number ?? place.line, true);
  if (known && exact === undefined) return known;
  const line = exact ?? lineOf(buffer, place, place.line, false) ?? place.line;
  const point = buffer.makePoint(0, "left-inserting").moveToLine(line, place.column - 1);
  marks.set(buffer, own.set(place.name, { point, stored: identity(place) }));
  return point;
}

const placesIn = (buffer: TextBuffer): Place[] => places.list().filter(({ file }) => findFileBuffer(file) === buffer);

export function show(buffer: TextBuffer): void {
  buffer.properties.clear(layer);
  for (const place of placesIn(buffer)) {
    const { from, to } = pointOf(buffer, place).line;
    buffer.properties.put(from, Math.min(Math.max(to, from + 1), buffer.length), { lineFace: "bookmarked" }, layer);
  }
}

/** Writes down where a saved file's bookmarks are now. */
export function record(buffer: TextBuffer): void {
  const moved = new Map<string, Place>();
  for (const place of placesIn(buffer)) {
    const now = { ...placeAt(place.name, pointOf(buffer, place)), file: place.file };
    if (!Bun.deepEquals(now, place)) moved.set(place.name, now);
  }
  if (moved.size === 0) return;
  places.change((place) => fieldsOf(moved.get(place.name) ?? place));
  show(buffer);
}

export function followMove(from: string, to: string): void {
  if (!places.list().some(({ file }) => isInside(file, from))) return;
  places.change(({ file }) =>
    isInside(file, from) ? { file: abbreviatePath(to + file.slice(from.length)) } : undefined,
  );
}
