// Return in a list or a quotation.

import type { ChangeSpec, Line, Text } from "@codemirror/state";
import type { Break } from "./comments";

interface Item {
  /** The quotation marks and blanks before the marker. */
  readonly margin: string;
  readonly marker: string;
  /** The blanks after the marker, and a task's box. */
  readonly gap: string;
}

/** How many lines are looked at for a fence, an outer item, or items to number again. */
const reach = 2000;

function itemOf(text: string, markers: RegExp): Item {
  const [margin = ""] = /^(?:[ \t]*>)*[ \t]*/.exec(text) ?? [];
  const rest = text.slice(margin.length);
  const [marker = ""] = /^([-*_])(?: *\1){2,} *$/.test(rest) ? [] : (markers.exec(rest) ?? []);
  const [gap = ""] = /^[ \t]+(?:\[[ xX]\](?: +|$))?/.exec(rest.slice(marker.length)) ?? [];
  return marker && gap ? { margin, marker, gap } : { margin, marker: "", gap: "" };
}

function* linesFrom(doc: Text, { number }: Line, direction: 1 | -1): Generator<Line> {
  for (let at = number + direction; at >= 1 && at <= doc.lines && Math.abs(at - number) < reach; at += direction) {
    yield doc.line(at);
  }
}

function isFenced(doc: Text, line: Line): boolean {
  let open: string | undefined;
  for (const { text } of [...linesFrom(doc, line, -1)].reverse()) {
    const [, fence, info] = /^[ \t>]*(`{3,}|~{3,})([^`]*)$/.exec(text) ?? [];
    if (fence && !open) open = fence;
    else if (open && fence?.startsWith(open) && !info?.trim()) open = undefined;
  }
  return open !== undefined;
}

/** The other items of an item's own list, in one direction. */
function* siblings(doc: Text, line: Line, markers: RegExp, direction: 1 | -1): Generator<[Line, Item]> {
  const { margin } = itemOf(line.text, markers);
  for (const other of linesFrom(doc, line, direction)) {
    const item = itemOf(other.text, markers);
    if (item.margin.length === other.length || item.margin.length > margin.length) continue;
    if (item.margin !== margin || !item.marker) return;
    yield [other, item];
  }
}

const counted = (marker: string): string =>
  marker.replace(/^\d+/, (digits) => String(Number(digits) + 1).padStart(digits.length, "0"));

/** The leader of the item after this one. A list that numbers all its items alike goes on so. */
function leaderAfter(doc: Text, line: Line, markers: RegExp): { leader: string; marker: string } {
  const { margin, marker: own, gap } = itemOf(line.text, markers);
  const [before] = siblings(doc, line, markers, -1);
  const [after] = siblings(doc, line, markers, 1);
  const marker = (before ?? after)?.[1].marker === own ? own : counted(own);
  return { leader: margin + marker + gap.replace(/\[.\] */, "[ ] "), marker };
}

function renumber(doc: Text, line: Line, markers: RegExp, first: string): ChangeSpec[] {
  const changes: ChangeSpec[] = [];
  let expected = first;
  for (const [{ from }, { margin, marker }] of siblings(doc, line, markers, 1)) {
    if (marker !== expected) break;
    expected = counted(expected);
    changes.push({ from: from + margin.length, to: from + margin.length + marker.length, insert: expected });
  }
  return changes;
}

/** What an empty item turns into: the next item of the list around it, or else nothing. */
function ending(doc: Text, line: Line, markers: RegExp): string {
  const { margin, marker } = itemOf(line.text, markers);
  if (!marker) return margin.replace(/[ \t]*>[ \t]*$/, "").replace(/>$/, "> ");
  for (const above of linesFrom(doc, line, -1)) {
    const item = itemOf(above.text, markers);
    if (item.margin.length === above.length || item.margin.length >= margin.length) continue;
    if (item.marker) return leaderAfter(doc, above, markers).leader;
    break;
  }
  return margin.includes(">") ? margin.replace(/[ \t]*$/, " ") : "";
}

/** What Return does at a position, if that is in an item or a quotation. */
export function breakList(doc: Text, position: number, markers: RegExp): Break | undefined {
  const line = doc.lineAt(position);
  const { margin, marker: own, gap } = itemOf(line.text, markers);
  const width = margin.length + own.length + gap.length;
  if ((!own && !margin.includes(">")) || position < line.from + width || isFenced(doc, line)) return undefined;
  if (width === line.length) return { from: line.from, insert: ending(doc, line, markers) };
  const { leader, marker } = leaderAfter(doc, line, markers);
  return { from: position, insert: `\n${leader}`, also: marker === own ? [] : renumber(doc, line, markers, marker) };
}
