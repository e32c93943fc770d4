// Gives keys to Vim, and keeps the buffer's modes, undo steps and clipboard in step with it.

import type { SelectionRange } from "@codemirror/state";
import type { ViewUpdate } from "@codemirror/view";
import { CodeMirror, Vim } from "@replit/codemirror-vim";
import {
  Cancelled,
  findMethod,
  holdKeys,
  type Key,
  keyParts,
  promptForString,
  type Region,
  readKey,
  type TextBuffer,
  textHooks,
  typedText,
  type Undo,
} from "keel/core";
import { pushedButton } from "../editing/commands";
import { reach, replaceEach } from "../editing/edits";
import { haltMacro } from "../editing/key-macros";
import { addKill, newestKill } from "../editing/kill-ring";
import { prepare } from "../editing/languages/syntax";
import { moveVertically } from "../editing/motion";
import { hideMatches } from "../editing/search/highlights";
import { travel } from "../editing/steps";
import { layout } from "../editing/views";
import { Adapter, type Dialog } from "./adapter";
import { guardDot } from "./corrections";
import { asOneUnit } from "./unicode";
import "./ex";

type VimEditor = Parameters<typeof Vim.handleEx>[0];
type Session = Adapter & VimEditor & { endGroup?: Undo };

const sessions = new WeakMap<TextBuffer, Session>();
const needsScreen = /^([HML/?]|<(C-[bdfu]|Page\w+)>)$/;
/** Motions that fail where they cannot move, which ends a macro. */
const mustMove = /^[hjklwbeWBEfFtT;,+-]$/;

const keyNames: Record<string, string> = {
  space: "Space",
  return: "CR",
  escape: "Esc",
  backspace: "BS",
  delete: "Del",
  left: "Left",
  right: "Right",
  up: "Up",
  down: "Down",
  home: "Home",
  end: "End",
};

/** Tells Vim of what others did, as its plugin would in a view. */
function notify(buffer: TextBuffer, tell: (session: Session) => void): void {
  const session = sessions.get(buffer);
  if (!session) return;
  tell(session);
  if (session.curOp && !session.curOp.isVimOp) session.onBeforeEndOperation();
}

textHooks.moved.on("tell Vim", (buffer) =>
  notify(buffer, (session) => buffer.keyscheme.startsWith("vi-") && session.onSelectionChange()),
);
textHooks.changed.on("tell Vim", (buffer, transaction) =>
  notify(buffer, (session) => {
    if (!session.curOp && transaction.isUserEvent("delete")) {
      const key = transaction.isUserEvent("delete.backward") ? "Backspace" : "Delete";
      CodeMirror.signal(session.getInputField(), "keydown", { key });
    }
    session.onChange(transaction as unknown as ViewUpdate);
  }),
);

function sessionOf(buffer: TextBuffer): Session {
  const known = sessions.get(buffer);
  if (known) return known;
  const session = new Adapter(buffer) as Session;
  sessions.set(buffer, session);
  Vim.enterVimMode(session);
  session.on("vim-mode-change", ({ mode, subMode }: { mode: string; subMode?: string }) => {
    if (mode === "visual")
      buffer.variables.set("vi-state", `VISUAL ${subMode?.replace("wise", "") ?? ""}`.trim().toUpperCase());
    else buffer.variables.delete("vi-state");
  });
  notify(buffer, () => session.onSelectionChange());
  return session;
}

function vimKey(key: Key, literal: boolean): string {
  const name = literal ? key.name : (key.physical ?? key.name);
  const { control, base } = keyParts(name);
  if (name === "C-g" || name === "C-[") return "<Esc>";
  if (name === "tab") return "\t";
  if (control || base in keyNames) return `<${control ? "C-" : ""}${keyNames[base] ?? base}>`;
  return typedText({ ...key, name }) ?? "<Esc>";
}

async function answerKeys(session: Session, { label, onKeyDown }: Dialog): Promise<void> {
  for (let open = true; open; ) {
    const key = typedText(await readKey(label, { cancellable: false })) ?? "Escape";
    session.call(() =>
      onKeyDown?.({ key }, "", () => {
        open = false;
      }),
    );
  }
}

async function answerLine(session: Session, { label, input, answer, onKeyDown, onKeyUp }: Dialog): Promise<void> {
  const tell = (handler: Dialog["onKeyUp"], key: string, text: string): unknown =>
    session.call(() => handler?.({ key }, text, () => undefined));
  try {
    const line = await promptForString(label, {
      input,
      history: label === ":" ? "ex" : "vi-search",
      onInput: (text) => tell(onKeyUp, "a", text),
      // One Escape leaves, as in Vim.
      onOpen: (prompt) => prompt.configure({ overrideMap: { "escape | C-[ | C-c": "quit-prompt-buffer" } }),
    });
    const isKeels = label === ":" && /^\w+(-\w+)+$/.test(line) && findMethod(line, [session.buffer]);
    session.call(() => answer?.(isKeels ? `keel ${line}` : line));
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    tell(onKeyDown, "Escape", "");
  }
}

/** Does what Vim left to be done: its questions, and the work that had to wait. */
async function catchUp(session: Session): Promise<void> {
  while (session.dialog || session.later.length > 0) {
    const { dialog } = session;
    session.dialog = undefined;
    if (dialog) await (dialog.answer ? answerLine : answerKeys)(session, dialog);
    for (const step of session.later.splice(0)) await step();
  }
}

const unnamed = (): ReturnType<typeof Vim.getRegisterController>["unnamedRegister"] =>
  Vim.getRegisterController().unnamedRegister;

async function feed(session: Session, key: string): Promise<void> {
  const { buffer } = session;
  if (needsScreen.test(key)) session.screen = (await layout.in(buffer)?.screen()) ?? session.screen;
  if (/^[pP]$/.test(key) && buffer.setting("viSharesClipboard") && !session.state.vim.inputState.registerName) {
    const text = (await newestKill())?.text;
    if (text && text !== unnamed().toString()) unnamed().setText(text, text.endsWith("\n"));
  }
  const replaces = session.state.vim.inputState.keyBuffer.at(-1) === "r";
  const restoreDot = guardDot(session);
  session.call(() => Vim.multiSelectHandleKey(session, replaces ? asOneUnit(key) : key, "user"));
  restoreDot();
  await catchUp(session);
}

function isPending({ state: { vim } }: Session): boolean {
  const { keyBuffer, operator, registerName } = vim.inputState;
  return keyBuffer.length > 0 || !!operator || !!registerName;
}

/** Runs one of Vim's commands. Its edits are one step of undo, with those of the insertion that it may start. */
async function command(buffer: TextBuffer, body: (session: Session) => Promise<void>): Promise<void> {
  await holdKeys(prepare(buffer));
  const session = sessionOf(buffer);
  const yanked = unnamed().toString();
  session.endGroup ??= buffer.beginUndoGroup();
  try {
    await body(session);
  } finally {
    session.later.length = 0;
    const { insertMode } = session.state.vim;
    if (!insertMode) endGroup(session);
    if (!buffer.deleted && (insertMode || buffer.keyscheme === "vi-insert")) {
      await buffer.enableMode(insertMode ? "vi-insert-mode" : "vi-normal-mode");
    }
    await buffer[session.state.overwrite ? "enableMode" : "disableMode"]("vi-replace-mode");
    const text = unnamed().toString();
    if (text !== yanked && buffer.setting("viSharesClipboard")) await addKill({ text });
  }
}

function endGroup(session: Session): void {
  session.endGroup?.();
  session.endGroup = undefined;
}

/** The mouse, Keel's commands and some of Vim's leave the point after a line's last character, where vi has none. */
function clip(session: Session): void {
  const { buffer, state } = session;
  const { insertMode, visualMode, insertModeReturn } = state.vim;
  const { point } = buffer;
  if (insertMode || visualMode || insertModeReturn || session.isInMultiSelectMode()) return;
  if (point.column > 0 && point.position === point.line.to) point.moveTo(travel(buffer, "char", point.position, -1));
}

export function perform(buffer: TextBuffer, keys: string, count?: number): Promise<void> {
  return command(buffer, async (session) => {
    const { insertMode, visualMode } = session.state.vim;
    if (!insertMode && !visualMode) {
      if (keys === "<CR>" && (await pushedButton(buffer))) return;
      if (keys === "gj" || keys === "gk")
        return moveVertically(buffer, "line", (count ?? 1) * (keys === "gj" ? 1 : -1));
      if (keys === "<Esc>") hideMatches(buffer);
    }
    clip(session);
    const before = buffer.state.selection;
    for (const key of `${count ?? ""}${keys}`.match(/<(?:[CSMA]-)*\w+>|./gsu) ?? []) {
      const typing = session.state.vim.insertMode && !isPending(session) && [...key].length === 1;
      if (typing) buffer.selfInsert(key);
      else await feed(session, key);
    }
    while (isPending(session)) {
      const key = await readKey(undefined, { cancellable: false });
      await feed(session, vimKey(key, !!session.state.vim.expectLiteralNext));
    }
    clip(session);
    if (mustMove.test(keys) && before.eq(buffer.state.selection)) haltMacro("The motion has nowhere to go");
  });
}

export function ex(buffer: TextBuffer, line: string): Promise<void> {
  return command(buffer, (session) => {
    session.call(() => Vim.handleEx(session, line));
    return catchUp(session);
  });
}

export function overwrite(buffer: TextBuffer, text: string | undefined): boolean {
  if (text === undefined) return false;
  const covered = (range: SelectionRange): Region =>
    range.empty && range.head === buffer.state.doc.lineAt(range.head).to ? range : reach(buffer, range, "char", 1);
  replaceEach(buffer, (range) => ({ from: range.from, to: covered(range).to, insert: text }), "input.type");
  return true;
}

/** Makes Vim enter or leave its typing state when something else has changed the buffer's. */
export function followKeyscheme(buffer: TextBuffer): void {
  const typing = buffer.keyscheme === "vi-insert";
  const session = typing ? sessionOf(buffer) : sessions.get(buffer);
  if (session?.state.vim.visualMode && buffer.keyscheme !== "vi-normal") Vim.exitVisualMode(session);
  if (!session || typing === session.state.vim.insertMode) return;
  if (typing) session.endGroup ??= buffer.beginUndoGroup();
  session.call(() => Vim.multiSelectHandleKey(session, typing ? "i" : "<Esc>", "user"));
  if (typing) return;
  endGroup(session);
  void buffer.disableMode("vi-replace-mode");
}
