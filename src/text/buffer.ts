import { dirname } from "node:path";
import { history, isolateHistory } from "@codemirror/commands";
import {
  type EditorSelection,
  EditorState,
  type StateCommand,
  type Text,
  Transaction,
  type TransactionSpec,
} from "@codemirror/state";
import { Buffer, type BufferKind } from "../core/buffer";
import { UserError } from "../core/errors";
import { type Claims, type Key, typedText } from "../core/key";
import type { Undo } from "../core/owner";
import type { Pane } from "../core/pane";
import { redraw } from "../core/redraw";
import { abbreviatePath } from "../store/paths";
import { textHooks } from "./hooks";
import { Cursor, Marker, type Point, type PointKind, type Revision } from "./point";
import { Properties, type TextProperties } from "./properties";
import { type Replica, replicaFor } from "./replica";
import { upright } from "./sync";
import { UndoGroup } from "./undo-group";

export interface TextBufferOptions {
  name: string;
  text?: string;
  file?: string;
  directory?: string;
  readOnly?: boolean;
  /** Never asked about when it closes, and not restored. */
  temporary?: boolean;
  opener?: Buffer;
  modes?: readonly string[];
}

/** Text, plain or with properties. */
export type Content = string | { readonly text: string; readonly properties: TextProperties };

/** A buffer of text, from a file or made by a command. Positions are UTF-16 offsets. */
export class TextBuffer extends Buffer {
  readonly kinds: readonly BufferKind[] = ["buffer", "document-buffer", "text-buffer"];
  readonly point: Point = new Cursor(this);
  readonly properties = new Properties();
  /** What gives the options of each view extension that is on, by the module's URL. */
  readonly viewExtensions = new Map<string, () => unknown>();
  readonly replicas = new Set<Replica>();
  name: string;
  file: string | undefined;
  readOnly: boolean;
  temporary: boolean;
  /** The text and the selection of the pane that last had focus. Lines end in `\n`. Change it through `dispatch`. */
  state: EditorState;
  revision: Revision = {};
  /** The other end of the region, which outlasts the selection. */
  mark: Point | undefined;
  /** Whether motions stretch the selection. An edit ends that. */
  markActive = false;

  #directory: string | undefined;
  #saved: Text | undefined;
  #modified: boolean | undefined = false;
  #inhibit = 0;
  #undoGroup: UndoGroup | undefined;
  #pane: Pane | undefined;
  readonly #otherSelections = new Map<Pane, EditorSelection>();

  constructor({ name, text = "", file, directory, readOnly = false, temporary = false, opener }: TextBufferOptions) {
    super();
    this.name = name;
    this.file = file;
    this.#directory = directory;
    this.readOnly = readOnly;
    this.temporary = temporary;
    this.opener = opener;
    this.state = EditorState.create({
      doc: text,
      // With one separator, a carriage return is a character like any other and survives editing.
      extensions: [
        EditorState.lineSeparator.of("\n"),
        EditorState.allowMultipleSelections.of(true),
        history({ minDepth: 1000 }),
      ],
    });
    this.#saved = this.state.doc;
  }

  get title(): string {
    return this.name;
  }

  get location(): string {
    return this.file ? abbreviatePath(this.file) : "";
  }

  /** A view echoes typed characters by itself, unless Bun has to vet or see them first. */
  get claimsUnbound(): Claims["rest"] {
    const watched = this.readOnly || this.properties.guarded || textHooks.beforeSelfInsert.active.length > 0;
    return watched || this.replicas.values().some(({ loading }) => loading) ? "all" : "controls";
  }

  override get takesText(): boolean {
    return !this.readOnly;
  }

  get directory(): string {
    return this.#directory ?? (this.file ? dirname(this.file) : process.cwd());
  }

  set directory(directory: string) {
    this.#directory = directory;
  }

  get text(): string {
    return this.state.doc.toString();
  }

  get length(): number {
    return this.state.doc.length;
  }

  /** Whether the text differs from what was last marked as saved. */
  get modified(): boolean {
    this.#modified ??= !this.#saved?.eq(this.state.doc);
    return this.#modified;
  }

  /** Records the text that is on disk: by default the present one; with `null`, none that an edit could restore. */
  markSaved(text: Text | null = this.state.doc): void {
    this.#saved = text ?? undefined;
    this.#modified = undefined;
    redraw();
  }

  makePoint(position = this.point.position, kind: PointKind = "right-inserting"): Point {
    return new Marker(this, kind).moveTo(position);
  }

  /** Changes the text or the selection. `from` is the view that the change came from. */
  dispatch(given: Transaction | TransactionSpec, from?: Replica): void {
    const transaction = given instanceof Transaction ? given : this.state.update(given);
    const { changes, docChanged } = transaction;
    if (docChanged && this.refuses(transaction))
      throw new UserError(`${this.readOnly ? this.name : "This text"} is read-only`);
    this.state = (this.#undoGroup?.join(transaction) ?? transaction).state;
    if (docChanged) {
      this.#mendSelection();
      this.markActive = false;
      const revision = {};
      this.revision.next = { changes: changes.desc, revision };
      this.revision = revision;
      this.#modified = undefined;
      this.properties.follow(changes);
      for (const [pane, other] of this.#otherSelections) this.#otherSelections.set(pane, upright(other.map(changes)));
    }
    for (const replica of this.replicas) if (replica !== from) replica.note(transaction, this.hasPoint(replica.pane));
    if (docChanged) textHooks.changed.emit(this, transaction);
    if (transaction.selection) textHooks.moved.emit(this);
    redraw();
  }

  refuses({ changes }: Transaction): boolean {
    return this.#inhibit === 0 && (this.readOnly || this.properties.protects(changes));
  }

  /** Makes one step of the undo history of all edits, until the result is called. */
  beginUndoGroup(): Undo {
    const group = new UndoGroup();
    this.#undoGroup ??= group;
    return () => {
      if (this.#undoGroup !== group) return;
      this.#undoGroup = undefined;
      this.state = this.state.update({ annotations: isolateHistory.of("full") }).state;
    };
  }

  /** Runs a CodeMirror state command, and returns whether it applied. */
  apply(command: StateCommand): boolean {
    return command({ state: this.state, dispatch: (transaction) => this.dispatch(transaction) });
  }

  /** Replaces every selection with text, as typing does. */
  insert(text: string, userEvent = "input"): void {
    this.dispatch({ ...this.state.replaceSelection(text), userEvent, scrollIntoView: true });
  }

  replace(from: number, to: number, text: string): void {
    this.dispatch({ changes: { from, to, insert: text } });
  }

  /** Types text: inserts it at every cursor, between the self-insert hooks. */
  selfInsert(text: string): void {
    textHooks.beforeSelfInsert.emit(this, text);
    this.insert(text, "input.type");
    textHooks.afterSelfInsert.emit(this, text);
  }

  /** Inserts text with properties, such as a button. */
  insertContent(content: Content | readonly Content[], position = this.point.position): void {
    this.#write(position, position, [content].flat());
  }

  /** Adds generated content at the end, read-only or not, and outside the undo history. */
  append(content: Content | readonly Content[]): void {
    this.insertContent(content, this.length);
  }

  /** Replaces all text, and the default layer of properties, in the same way. The point goes to the start. */
  setContent(content: Content | readonly Content[]): void {
    this.properties.clear();
    this.#write(0, this.length, [content].flat());
    this.point.moveTo(0);
    this.markSaved();
  }

  /** Lets `edit`, which must be synchronous, change read-only text. */
  withoutReadOnly<T>(edit: () => T): T {
    this.#inhibit++;
    try {
      return edit();
    } finally {
      this.#inhibit--;
    }
  }

  /** Runs `body`, then puts the point back with the text that it was at. */
  async saveExcursion<T>(body: () => T | Promise<T>): Promise<T> {
    const saved = this.makePoint();
    try {
      return await body();
    } finally {
      this.point.moveTo(saved);
    }
  }

  handleKey(key: Key): void {
    const text = typedText(key);
    if (text !== undefined) this.selfInsert(text);
  }

  /** Whether `state.selection` is this pane's. */
  hasPoint(pane: Pane): boolean {
    return (this.#pane ?? pane) === pane;
  }

  selectionIn(pane: Pane): EditorSelection {
    if (this.hasPoint(pane)) return this.state.selection;
    const selection = this.#otherSelections.get(pane) ?? this.state.selection;
    this.#otherSelections.set(pane, selection);
    return selection;
  }

  selectIn(pane: Pane, selection: EditorSelection): void {
    this.#otherSelections.set(pane, selection);
  }

  /** Gives the point to `pane`. The other panes in `holding` keep cursors of their own. */
  followPane(pane: Pane, holding: readonly Pane[]): void {
    for (const other of this.#otherSelections.keys()) if (!holding.includes(other)) this.#otherSelections.delete(other);
    const previous = this.#pane ?? pane;
    const selection = holding.includes(previous) ? this.selectionIn(pane) : this.state.selection;
    if (previous !== pane && holding.includes(previous)) this.#otherSelections.set(previous, this.state.selection);
    this.#otherSelections.delete(pane);
    this.#pane = pane;
    if (!selection.eq(this.state.selection)) this.state = this.state.update({ selection }).state;
    for (const other of holding) this.selectionIn(other);
  }

  /** The view of the pane that has the point, if it is on screen. */
  get view(): Replica | undefined {
    return replicaFor(this);
  }

  override dispose(): void {
    super.dispose();
    for (const replica of this.replicas) replica.close();
  }

  #mendSelection(): void {
    const selection = upright(this.state.selection);
    if (selection === this.state.selection) return;
    this.state = this.state.update({ selection }).state;
    for (const replica of this.replicas) replica.resendSelection();
  }

  #write(from: number, to: number, content: readonly Content[]): void {
    const texts = content.map((piece) => (typeof piece === "string" ? piece : piece.text));
    const changes = { from, to, insert: texts.join("") };
    this.withoutReadOnly(() => this.dispatch({ changes, annotations: Transaction.addToHistory.of(false) }));
    let at = from;
    for (const [index, piece] of content.entries()) {
      const end = at + (texts[index]?.length ?? 0);
      if (typeof piece !== "string") this.properties.put(at, end, piece.properties);
      at = end;
    }
  }
}
