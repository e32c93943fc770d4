// The list of completions at the point.

import {
  currentBuffer,
  hooks,
  type Key,
  Matcher,
  type Point,
  press,
  type TextBuffer,
  textHooks,
  type Undo,
  UserError,
} from "keel/core";
import { replaceEach } from "../edits";
import { popup } from "../views";
import { type Completion, completionSources } from "./sources";
import { wordStart, wordsFor } from "./words";

const mode = "completion-mode";
const shownRows = 10;

interface Session {
  readonly start: Point;
  readonly matcher: Matcher<Completion>;
  items: readonly Completion[];
  chosen: number;
  /** The list opened by itself, and the user has not moved in it. */
  unasked: boolean;
}

const sessions = new WeakMap<TextBuffer, Session>();

const typedIn = ({ state, point }: TextBuffer, { start }: Session): string =>
  state.sliceDoc(start.position, point.position);

/** Returns whether anything is left to offer. */
function filter(buffer: TextBuffer, session: Session): boolean {
  const { position, line } = buffer.point;
  const inside = session.start.position <= position && session.start.position >= line.from;
  const typed = inside ? typedIn(buffer, session) : " ";
  const found = /\s/.test(typed) ? [] : session.matcher.filter(typed);
  // In code, case tells a function from a constant or a type.
  session.items = found.toSorted((a, b) => Number(b.label.startsWith(typed)) - Number(a.label.startsWith(typed)));
  session.chosen = 0;
  return session.items.length > 0;
}

export async function complete(buffer: TextBuffer, unasked = false): Promise<void> {
  const asked = buffer.makePoint();
  const { doc } = buffer.state;
  const offered = await completionSources.run(buffer, asked.position);
  // While a slow source answers, the user may type on; text before the place must not have moved.
  const moved = offered && !buffer.state.doc.slice(0, offered.from).eq(doc.slice(0, offered.from));
  if (moved || buffer.point.line.number !== asked.line.number) return;
  if (unasked && (!offered || currentBuffer() !== buffer || buffer.keyscheme === "vi-normal")) return;
  const { from, items } = offered ?? { from: wordStart(buffer), items: wordsFor(buffer).map((label) => ({ label })) };
  const matcher = new Matcher<Completion>(items, ({ label }) => [label]);
  const session: Session = { start: buffer.makePoint(from), matcher, items: [], chosen: 0, unasked };
  await buffer.disableMode(mode);
  if (!filter(buffer, session)) {
    if (unasked) return;
    throw new UserError("No completions");
  }
  if (unasked && session.items.length === 1 && session.items[0]?.label === typedIn(buffer, session)) return;
  sessions.set(buffer, session);
  await (session.items.length === 1 && doc === buffer.state.doc && !unasked ? accept(buffer) : buffer.enableMode(mode));
}

/** Shows the list and keeps it up to date, until the mode is turned off. */
export function follow(buffer: TextBuffer): Undo {
  const session = sessions.get(buffer);
  if (!session) throw new UserError("Use complete-symbol to open the list of completions");
  const close = (): Promise<void> => buffer.disableMode(mode);
  const undos = [
    popup.enable(buffer, () => {
      const first = Math.max(0, Math.min(session.chosen - (shownRows >> 1), session.items.length - shownRows));
      const rows = session.items.slice(first, first + shownRows).map(({ label, detail }) => ({ label, detail }));
      return { position: session.start.position, rows, chosen: session.chosen - first };
    }),
    textHooks.moved.on((moved) => moved !== buffer || filter(buffer, session) || close()),
    hooks.bufferShown.on(close),
    hooks.modeEnabled.on((name, changed) => changed === buffer && name === "vi-normal-mode" && close()),
  ];
  return () => {
    for (const undo of undos) undo();
  };
}

export function choose(buffer: TextBuffer, step: number): void {
  const session = sessions.get(buffer);
  if (!session) return;
  session.chosen = (session.chosen + step + session.items.length) % session.items.length;
  session.unasked = false;
}

/** A list may open just as Return is pressed, which must then still end the line. */
export async function select(buffer: TextBuffer, key: Key | undefined): Promise<void> {
  if (key?.name !== "return" || !sessions.get(buffer)?.unasked) return accept(buffer);
  await buffer.disableMode(mode);
  await press([key]);
}

function fill(buffer: TextBuffer, typed: string, insert: string): void {
  replaceEach(buffer, ({ head }) => {
    const from = Math.max(0, head - typed.length);
    return { from: buffer.state.sliceDoc(from, head) === typed ? from : head, to: head, insert };
  });
}

export async function accept(buffer: TextBuffer): Promise<void> {
  const session = sessions.get(buffer);
  const item = session?.items[session.chosen];
  if (!session || !item) return;
  sessions.delete(buffer);
  const closing = buffer.disableMode(mode);
  fill(buffer, typedIn(buffer, session), item.insert ?? item.label);
  await Promise.all([closing, item.accepted?.(buffer)]);
}

export async function narrow(buffer: TextBuffer): Promise<void> {
  const session = sessions.get(buffer);
  if (!session) return;
  if (session.items.length === 1) return accept(buffer);
  const typed = typedIn(buffer, session);
  let shared = session.items[0]?.label ?? "";
  for (const { label } of session.items) while (!label.startsWith(shared)) shared = shared.slice(0, -1);
  if (shared.length > typed.length) fill(buffer, typed, shared);
  else choose(buffer, 1);
}
