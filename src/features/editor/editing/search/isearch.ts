// Searching as the query is typed.

import { EditorSelection, type SelectionRange } from "@codemirror/state";
import {
  isFieldKey,
  type Key,
  type Prompt,
  press,
  promptForString,
  type Region,
  type TextBuffer,
  typedText,
  UserError,
} from "keel/core";
import { haltMacro } from "../key-macros";
import { newestKill } from "../kill-ring";
import { pushMark, select } from "../motion";
import { identifierAt } from "../steps";
import { compile, findAll, findAround, findNext, type Syntax } from "./find";
import { hideMatches, lastPattern, showMatches } from "./highlights";

/** Matches are counted only where that takes no time. */
const countedLength = 500_000;
const titles = { text: "Search", regexp: "Search for pattern", symbol: "Search for symbol" };

interface Search {
  readonly buffer: TextBuffer;
  readonly syntax: Syntax;
  forward: boolean;
  /** Where a change of the query searches from. */
  start: number;
  pattern?: RegExp;
  match?: Region;
  /** Earlier matches that keep a cursor. */
  readonly kept: Region[];
}

const searches = new WeakMap<Prompt, Search>();
const lastQueries = new Map<Syntax, string>();

export function markCurrent(buffer: TextBuffer, regions: readonly Region[]): void {
  buffer.properties.clear("search");
  for (const { from, to } of regions) buffer.properties.put(from, to, { face: "match" }, "search");
}

/** CUA selects a match; the others put the point at its far end. */
function goTo(buffer: TextBuffer, regions: readonly Region[], forward: boolean): void {
  const { anchor } = buffer.state.selection.main;
  const ranges = regions.map(({ from, to }): SelectionRange => {
    if (buffer.keyscheme === "cua") return EditorSelection.range(from, to);
    const head = forward ? to : from;
    return EditorSelection.range(buffer.markActive ? anchor : head, head);
  });
  select(buffer, ranges, ranges.length - 1);
}

function show(search: Search, prompt: Prompt): void {
  const { buffer, pattern, match, kept, forward } = search;
  const regions = match ? [...kept, match] : kept;
  markCurrent(buffer, regions);
  if (match) goTo(buffer, regions, forward);
  if (pattern) showMatches(buffer, pattern);
  else hideMatches(buffer);
  const all =
    pattern && match && buffer.length < countedLength ? [...findAll(buffer.state.doc, pattern).take(10_000)] : [];
  const index = all.findIndex(({ from }) => from === match?.from);
  prompt.title = `${titles[search.syntax]}${forward ? "" : " back"}`;
  prompt.problem ??= pattern && !match ? "No match" : undefined;
  if (index >= 0) prompt.title += ` ${index + 1}/${all.length}`;
}

function retype(search: Search, prompt: Prompt): void {
  search.pattern = search.match = undefined;
  try {
    if (prompt.input) search.pattern = compile(prompt.input, search.syntax);
  } catch {
    prompt.problem = "Incomplete pattern";
  }
  const { buffer, pattern, start, forward } = search;
  if (pattern) search.match = findAround(buffer.state.doc, pattern, Math.min(start, buffer.length), forward);
  else if (!prompt.input && !buffer.markActive) buffer.point.moveTo(start);
  show(search, prompt);
}

async function converse(search: Search, input: string): Promise<void> {
  const { buffer, syntax } = search;
  const { selection } = buffer.state;
  const [anchor, head] = [buffer.makePoint(selection.main.anchor), buffer.makePoint()];
  const onOpen = (prompt: Prompt): void => {
    searches.set(prompt, search);
    retype(search, prompt);
  };
  try {
    const query = await promptForString(titles[syntax], {
      input,
      selectInput: true,
      history: false,
      modes: ["isearch-mode"],
      onOpen,
      onInput: (_, prompt) => retype(search, prompt),
    });
    if (query) lastQueries.set(syntax, query);
    if (!buffer.markActive) pushMark(buffer, head.position);
  } catch (error) {
    hideMatches(buffer);
    select(buffer, [EditorSelection.range(anchor.position, head.position)], 0);
    throw error;
  } finally {
    markCurrent(buffer, []);
  }
  if (!search.match) haltMacro("The search found nothing");
}

/** With a `query`, goes to its next match and asks nothing. */
export async function search(buffer: TextBuffer, syntax: Syntax, forward: boolean, query?: string): Promise<void> {
  const { from, to, head } = buffer.state.selection.main;
  if (query !== undefined) {
    showMatches(buffer, compile(query, syntax));
    return hop(buffer, forward ? 1 : -1);
  }
  const selected =
    buffer.keyscheme === "cua" && syntax === "text" && to - from < 200 ? buffer.state.sliceDoc(from, to) : "";
  const input = selected.includes("\n") ? "" : selected;
  await converse({ buffer, syntax, forward, start: input && forward ? from : head, kept: [] }, input);
}

function symbolAtPoint({ state, point }: TextBuffer): Region {
  const symbol = identifierAt(state.doc, point.position);
  if (symbol.from === symbol.to) throw new UserError("There is no identifier at the point");
  return symbol;
}

export function searchSymbolAtPoint(buffer: TextBuffer): Promise<void> {
  const { from, to } = symbolAtPoint(buffer);
  return converse({ buffer, syntax: "symbol", forward: true, start: from, kept: [] }, buffer.state.sliceDoc(from, to));
}

export function step(prompt: Prompt, forward: boolean, keep = false): void {
  const search = searches.get(prompt);
  if (!search) return;
  const { buffer, pattern, match } = search;
  search.forward = forward;
  if (!prompt.input) return prompt.line.set(lastQueries.get(search.syntax) ?? "");
  if (!pattern || !match) return;
  if (keep) search.kept.push(match);
  search.match = findNext(buffer.state.doc, pattern, match, forward) ?? match;
  search.start = forward ? search.match.from : search.match.to;
  show(search, prompt);
}

export async function yankInto({ line }: Prompt): Promise<void> {
  line.insert((await newestKill())?.text ?? "");
}

export async function otherKey(key: Key, prompt: Prompt): Promise<boolean> {
  const edits = prompt.keyscheme !== "emacs" && (isFieldKey(key.name) || /^C-(backspace|left|right)$/.test(key.name));
  if (edits || typedText(key) !== undefined) return false;
  prompt.acceptInput();
  await press([key]);
  return true;
}

export function requirePattern(buffer: TextBuffer): RegExp {
  const pattern = lastPattern(buffer);
  if (!pattern) throw new UserError("Nothing has been searched for in this buffer");
  return pattern;
}

export function hop(buffer: TextBuffer, count: number): void {
  const pattern = requirePattern(buffer);
  const { doc, selection } = buffer.state;
  const { head } = selection.main;
  let match: Region | undefined = buffer.markActive ? { from: head, to: head } : selection.main;
  for (let left = Math.abs(count); match && left > 0; left--) {
    const next: Region | undefined = findNext(doc, pattern, match, count > 0);
    // On turning round, the match that the point is at comes first.
    const same: boolean = !!next && count < 0 && match.from === match.to && next.to === head;
    match = next && same ? findNext(doc, pattern, next, false) : next;
  }
  if (!match) throw new UserError("No match");
  showMatches(buffer, pattern);
  goTo(buffer, [match], count > 0);
}

/** The selections that began as the word at the point, and so take in only whole words. */
const ofWords = new WeakSet<EditorSelection>();

export function selectNextOccurrence(buffer: TextBuffer): void {
  const { doc, selection } = buffer.state;
  const { main, ranges } = selection;
  const wholeWords = main.empty || ofWords.has(selection);
  const query = doc.sliceString(main.from, main.to);
  const pattern = main.empty ? undefined : compile(query, wholeWords ? "symbol" : "text", true);
  const next = pattern ? findNext(doc, pattern, main, true) : symbolAtPoint(buffer);
  if (!next || (pattern && ranges.some(({ from }) => from === next.from)))
    throw new UserError("Every match is selected");
  const kept = pattern ? ranges : [];
  select(buffer, [...kept, EditorSelection.range(next.from, next.to)], kept.length);
  if (wholeWords) ofWords.add(buffer.state.selection);
}
