// The list of completions at the point.

import {
  currentBuffer,
  hooks,
  type Key,
  press,
  type TextBuffer,
  textHooks,
  type Undo,
  UserError,
  valueWithin,
} from "keel/core";
import { replaceEach } from "../edits";
import { popup } from "../views";
import { Candidates, expands, matchedText } from "./candidates";
import { type Completion, type Completions, completionSources, extraCompletions } from "./sources";
import { wordStart, wordsFor } from "./words";

const mode = "completion-mode";
const shownRows = 10;
/** How long a completion's step of undo stays open for its other edits. What is typed meanwhile joins it. */
const openStepMs = 5000;

interface Session {
  readonly candidates: Candidates;
  items: readonly Completion[];
  chosen: number;
  /** The list opened by itself, and the user has not moved in it. */
  unasked: boolean;
}

const sessions = new WeakMap<TextBuffer, Session>();

/** Returns whether anything is left to offer. */
function filter(session: Session): boolean {
  session.items = session.candidates.matching();
  session.chosen = 0;
  return session.items.length > 0;
}

/** Closes the list, and prepares the next. */
async function begin(buffer: TextBuffer, offered: Completions, unasked: boolean): Promise<Session> {
  const session: Session = { candidates: new Candidates(buffer, offered), items: [], chosen: 0, unasked };
  await buffer.disableMode(mode);
  filter(session);
  sessions.set(buffer, session);
  return session;
}

export async function list(buffer: TextBuffer, offered: Completions): Promise<void> {
  if ((await begin(buffer, offered, false)).items.length > 0) await buffer.enableMode(mode);
}

export async function complete(buffer: TextBuffer, unasked = false): Promise<void> {
  const asked = buffer.makePoint();
  const { doc } = buffer.state;
  const offered = await completionSources.run(buffer, asked.position);
  // While a slow source answers, the user may type on; text before the place must not have moved.
  const moved = offered && !buffer.state.doc.slice(0, offered.from).eq(doc.slice(0, offered.from));
  if (moved || buffer.point.line.number !== asked.line.number) return;
  if (unasked && (!offered || currentBuffer() !== buffer || buffer.keyscheme === "vi-normal")) return;
  // The user has gone on to other text, such as a snippet's next field, or has picked in the list meanwhile.
  const picked = buffer.hasMode(mode) && !sessions.get(buffer)?.unasked && sessions.get(buffer)?.chosen;
  if (unasked && (picked || !buffer.state.selection.main.empty)) return;
  const { from, items } = offered ?? { from: wordStart(buffer), items: wordsFor(buffer).map((label) => ({ label })) };
  const extra: Completion[] = [];
  extraCompletions.emit(buffer, (more) =>
    extra.push(...more.filter((item) => !unasked || item.from !== asked.position)),
  );
  // Those that account for more of the typed text, such as a sign before the word, come first.
  const { true: longer = [], false: rest = [] } = Object.groupBy(
    extra,
    (item) => `${(item.from ?? from) < from}` as const,
  );
  const { candidates, items: found } = await begin(buffer, { from, items: [...longer, ...items, ...rest] }, unasked);
  const lone = found.length === 1 ? found[0] : undefined;
  if (found.length === 0 && !unasked) throw new UserError("No completions");
  if (found.length === 0 || (unasked && lone && (lone.insert ?? lone.label) === candidates.typedFor(lone))) return;
  await (lone && doc === buffer.state.doc && !unasked ? accept(buffer) : buffer.enableMode(mode));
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
      return { position: session.candidates.start.position, rows, chosen: session.chosen - first };
    }),
    textHooks.moved.on((moved) => moved !== buffer || filter(session) || close()),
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
  replaceEach(buffer, ({ from: end, to }) => {
    const from = Math.max(0, end - typed.length);
    return { from: buffer.state.sliceDoc(from, end) === typed ? from : end, to, insert };
  });
}

export async function accept(buffer: TextBuffer): Promise<void> {
  const session = sessions.get(buffer);
  const item = session?.items[session.chosen];
  if (!session || !item) return;
  sessions.delete(buffer);
  const typed = session.candidates.typedFor(item);
  await buffer.disableMode(mode);
  const endStep = buffer.beginUndoGroup();
  try {
    await (item.apply ? item.apply(buffer, typed.length) : fill(buffer, typed, item.insert ?? item.label));
    await valueWithin(Promise.resolve(item.accepted?.(buffer)), openStepMs);
  } finally {
    endStep();
  }
}

export async function narrow(buffer: TextBuffer): Promise<void> {
  const session = sessions.get(buffer);
  const first = session?.items[0];
  if (!session || !first) return;
  const { items, candidates } = session;
  const typed = candidates.typedFor(first);
  if (items.length === 1 || (session.unasked && expands(first, typed))) return accept(buffer);
  let shared = items.every((item) => candidates.typedFor(item) === typed) ? matchedText(first) : "";
  for (const item of items) while (!matchedText(item).startsWith(shared)) shared = shared.slice(0, -1);
  if (shared.length > typed.length) fill(buffer, typed, shared);
  else choose(buffer, 1);
}
