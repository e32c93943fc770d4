import { existsSync } from "node:fs";
import { abbreviatePath, showBuffer, type TextBuffer, UserError } from "keel/core";
import { visitFile } from "../../workbench/files/index";

/** A spot in a file. Lines and columns count from 1, columns in UTF-16 code units. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

declare module "keel/core" {
  interface TextProperties {
    /** Where this text leads, in a buffer with `places-mode`. */
    readonly place?: Place;
  }
}

export async function bufferOf({ file }: Place): Promise<TextBuffer> {
  if (!existsSync(file)) throw new UserError(`${abbreviatePath(file)} is no longer there`);
  return visitFile(file);
}

/** Shows a place in the focused pane. */
export async function visitPlace(place: Place): Promise<TextBuffer> {
  const buffer = await bufferOf(place);
  showBuffer(buffer);
  buffer.point.moveToLine(place.line, (place.column ?? 1) - 1);
  return buffer;
}

export interface Listed {
  readonly place: Place;
  /** The stretch of the list that names it. */
  readonly from: number;
  readonly to: number;
}

export function placesIn(list: TextBuffer, from?: number, to?: number): Listed[] {
  return list.properties
    .spans(from, to, "default")
    .flatMap(({ properties: { place }, ...span }) => (place ? [{ ...span, place }] : []));
}

export function placeAtPoint(list: TextBuffer): Listed | undefined {
  const { position, line } = list.point;
  const here = placesIn(list, line.from, line.to).filter(({ to }) => to <= line.to);
  return here.findLast(({ from }) => from <= position) ?? here[0];
}

/** The place on the nearest later or earlier line that has one. */
export function neighbour(list: TextBuffer, step: 1 | -1, line = list.point.line.number): Listed | undefined {
  const { from, to } = list.state.doc.line(line);
  return step > 0
    ? placesIn(list, to).find((listed) => listed.to > to)
    : placesIn(list, 0, from).findLast((listed) => listed.to < from);
}

/** Puts the list's point at the start of a place's line. */
export function highlight(list: TextBuffer, { to }: Listed): void {
  list.point.moveTo(list.state.doc.lineAt(to).from);
}
