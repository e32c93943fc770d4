// Lets the Vim emulation work on a text buffer in Bun, so that it needs no view and shares the buffer's undo history.

import { Transaction, type TransactionSpec } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { CodeMirror } from "@replit/codemirror-vim";
import { echo, ignore, type TextBuffer, UserError } from "keel/core";
import { erase } from "../editing/edits";
import { addKill, newestKill } from "../editing/kill-ring";
import { breakLine, reindent, shiftLines, toggleComments } from "../editing/languages/indent";
import { parseAround } from "../editing/languages/syntax";
import { pageLines } from "../editing/motion";
import type { Screen } from "../editing/protocol";
import { hideMatches, showMatches } from "../editing/search/highlights";
import { layout } from "../editing/views";
import { forUnicodeFlag, splitsCharacter, withAstral } from "./unicode";

type Position = { line: number; ch: number };
type KeyHandler = (event: { key: string }, input: string, close: (input?: string) => void) => unknown;

/** A question of Vim's: for a line of text, or with no `answer` for single keys. */
export interface Dialog {
  readonly label: string;
  readonly input: string;
  readonly answer?: (input: string) => void;
  readonly onKeyDown?: KeyHandler;
  readonly onKeyUp?: KeyHandler;
}

/** Vim reckons in pixels. It is told that every line has this height. */
const lineHeight = 20;

/** As much of a DOM node as Vim needs to build its messages. */
class MessageNode {
  readonly nodeType = 1;
  readonly style = {};
  readonly children: MessageNode[] = [];
  constructor(private readonly text = "") {}
  appendChild(child: MessageNode): void {
    this.children.push(child);
  }
  setAttribute(): void {}
  get textContent(): string {
    return this.text + this.children.map((child) => child.textContent).join("");
  }
}

export class Adapter extends CodeMirror {
  screen: Screen = { top: 0, rows: pageLines };
  dialog: Dialog | undefined;
  /** What must happen once Vim has returned, as it cannot wait. */
  readonly later: (() => unknown)[] = [];

  constructor(readonly buffer: TextBuffer) {
    const view = {
      get state() {
        return buffer.state;
      },
      dispatch: (...specs: TransactionSpec[]) =>
        this.guarded(() => buffer.dispatch(specs[0] instanceof Transaction ? specs[0] : buffer.state.update(...specs))),
      contentDOM: {},
      focus: ignore,
    };
    super(view as unknown as EditorView);
  }

  /** A refusal thrown through Vim would make it forget its marks, so it is thrown afterwards. */
  guarded(edit: () => void): void {
    try {
      edit();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.later.push(() => Promise.reject(error));
    }
  }

  /** Calls Vim, with the browser's globals that it uses in place for just that long. */
  call<T>(body: () => T): T {
    if ("document" in globalThis) return body();
    const clipboard = {
      writeText: (text: string) => this.later.push(() => addKill({ text })),
      readText: () => {
        const reading = newestKill().then((kill) => kill?.text ?? "");
        this.later.push(() => reading);
        return reading;
      },
    };
    const document = {
      createElement: () => new MessageNode(),
      createTextNode: (text: string) => new MessageNode(text),
    };
    Object.assign(globalThis, { document, window: globalThis });
    Object.assign(navigator, { clipboard });
    try {
      return body();
    } finally {
      for (const name of ["document", "window"]) Reflect.deleteProperty(globalThis, name);
      Reflect.deleteProperty(navigator, "clipboard");
      // Vim copies its state for each cursor, and can copy a timer only as the number that it is in a browser.
      const search = this.state.vim?.searchState_;
      if (search?.highlightTimeout) search.highlightTimeout = Number(search.highlightTimeout);
    }
  }

  /** Vim counts UTF-16 units, and now and then names the middle of a character. That means its start. */
  #whole({ line, ch }: Position): Position {
    return { line, ch: splitsCharacter(this.getLine(line), ch) ? ch - 1 : ch };
  }

  override getRange(from: Position, to: Position): string {
    return super.getRange(this.#whole(from), this.#whole(to));
  }

  override replaceRange(text: string, from: Position, to = from): void {
    super.replaceRange(withAstral(text), this.#whole(from), this.#whole(to));
  }

  override replaceSelections(texts: string[]): void {
    super.replaceSelections(Array.from(texts, withAstral));
  }

  override setSelections(ranges: Record<"anchor" | "head", Position>[], main?: number): void {
    const whole = ranges.map(({ anchor, head }) => ({ anchor: this.#whole(anchor), head: this.#whole(head) }));
    super.setSelections(whole, main);
  }

  override setCursor(line: Position | number, ch = 0): void {
    super.setCursor(this.#whole(typeof line === "number" ? { line, ch } : line));
  }

  override posFromIndex(index: number): Position {
    return super.posFromIndex(Math.max(0, Math.min(index, this.buffer.length)));
  }

  override getSearchCursor(query: RegExp, from: Position): ReturnType<CodeMirror["getSearchCursor"]> {
    return super.getSearchCursor(forUnicodeFlag(query), from);
  }

  override openDialog(template: unknown, answer: unknown, options: Partial<Dialog> & { value?: string }): () => void {
    // The first part has the label; the second only explains the syntax.
    const label = (template as MessageNode).children[0]?.textContent ?? "";
    this.dialog = { ...options, label, input: options.value ?? "", answer: answer as Dialog["answer"] };
    return ignore;
  }

  override openNotification(template: unknown): () => void {
    const text = (template as MessageNode).textContent.replace(/Press ENTER.*| \(set nopcre.*/, "").trim();
    // Vim itself reports only a yank of more than two lines.
    if (/^[012] lines yanked/.test(text)) return ignore;
    const failed = /^(Not an editor|No match|No word|Invalid|Error|Unknown|Argument required|No previous)/.test(text);
    this.later.push(() => (failed ? Promise.reject(new UserError(text)) : echo(text)));
    return ignore;
  }

  override addOverlay({ query }: { query: RegExp }): undefined {
    showMatches(this.buffer, query);
  }

  override removeOverlay(): void {
    hideMatches(this.buffer);
  }

  override indentMore(): void {
    this.guarded(() => shiftLines(this.buffer, 1));
  }

  override indentLess(): void {
    this.guarded(() => shiftLines(this.buffer, -1));
  }

  override execCommand(name: string): void {
    const { line } = this.getCursor();
    if (name === "goLineLeft") this.setCursor(line, 0);
    else if (name === "goLineRight") this.setCursor(line, Math.max(0, this.getLine(line).length - 1));
    else super.execCommand(name);
  }

  override defaultTextHeight(): number {
    return lineHeight;
  }

  override charCoords({ line, ch }: Position): { left: number; top: number; bottom: number } {
    return { left: ch, top: line * lineHeight, bottom: (line + 1) * lineHeight };
  }

  override coordsChar({ left, top }: { left: number; top: number }): Position {
    return this.clipPos({ line: Math.floor(top / lineHeight), ch: left });
  }

  override findPosV(start: Position, amount: number, unit: "page" | "line", goal = start.ch): Position {
    const lines = amount * (unit === "page" ? Math.max(1, this.screen.rows - 2) : 1);
    if (unit === "page") this.scrollTo(null, (this.screen.top + lines) * lineHeight);
    return this.clipPos({ line: Math.max(0, Math.min(start.line + lines, this.lastLine())), ch: goal });
  }

  override getScrollInfo(): ReturnType<CodeMirror["getScrollInfo"]> {
    const [top, clientHeight] = [this.screen.top * lineHeight, this.screen.rows * lineHeight];
    return { left: 0, top, height: this.lineCount() * lineHeight, width: 0, clientHeight, clientWidth: 0 };
  }

  override scrollTo(_x?: number | null, y?: number | null): void {
    if (typeof y !== "number") return;
    const position = this.indexFromPos({ line: Math.round(y / lineHeight), ch: 0 });
    layout.in(this.buffer)?.reveal(position, "top").catch(ignore);
  }

  override scrollIntoView(position?: Position): void {
    if (position) layout.in(this.buffer)?.reveal(this.indexFromPos(position)).catch(ignore);
  }
}

const onBuffer =
  (edit: (buffer: TextBuffer) => void) =>
  (adapter: CodeMirror): void =>
    void (adapter instanceof Adapter && adapter.guarded(() => edit(adapter.buffer)));

Object.assign(CodeMirror.commands, {
  newlineAndIndent: onBuffer(breakLine),
  indentAuto: onBuffer(reindent),
  toggleLineComment: onBuffer(toggleComments),
  cursorCharLeft: onBuffer(({ point }) => point.moveTo(Math.max(point.line.from, point.position - 1))),
});

// For the dot command to repeat the deletions of an insertion.
Object.assign(CodeMirror.keys, {
  Backspace: onBuffer((buffer) => erase(buffer, "char", -1)),
  Delete: onBuffer((buffer) => erase(buffer, "char", 1)),
});

/** How far after the cursor a closing tag is looked for. */
const tagReach = 100_000;
const { findEnclosingTag } = CodeMirror;

// The text objects `it` and `at` need a syntax tree, which the buffer's own state lacks.
CodeMirror.findEnclosingTag = (adapter, position) => {
  if (!(adapter instanceof Adapter)) return findEnclosingTag(adapter, position);
  const from = adapter.indexFromPos(position);
  const { state, offset } = parseAround(adapter.buffer, { from, to: from + tagReach });
  const parsed = new CodeMirror({ state } as EditorView);
  const found = findEnclosingTag(parsed, parsed.posFromIndex(from - offset));
  const inBuffer = (at: Position): Position => adapter.posFromIndex(parsed.indexFromPos(at) + offset);
  const tag = (range: Record<"from" | "to", Position>): typeof range => ({
    from: inBuffer(range.from),
    to: inBuffer(range.to),
  });
  return found && { open: tag(found.open), close: tag(found.close) };
};
