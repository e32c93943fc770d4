// A list of places in a panel, with the place at its point shown in the pane that it was opened from.

import type { EditorSelection } from "@codemirror/state";
import {
  type Buffer,
  currentBuffer,
  currentWindow,
  deleteBuffer,
  deletePane,
  focusPane,
  hooks,
  listBuffers,
  listWindows,
  markRecent,
  type Pane,
  panesOf,
  reportError,
  showBuffer,
  spareBuffer,
  splitPane,
  type TextBuffer,
  textHooks,
} from "keel/core";
import { bufferOf, type Place, placeAtPoint, visitPlace } from "./place";

const layer = "peek";

interface Preview {
  readonly buffer: TextBuffer;
  /** Whether it was opened only to be looked at. */
  readonly borrowed: boolean;
  /** The selection that it had, and the text that this belongs to. */
  readonly state: { readonly selection: EditorSelection; readonly doc: unknown };
}

const isOpen = (pane: Pane): boolean => listWindows().some(({ panes }) => panes.includes(pane));

class Session {
  readonly #origin: Buffer;
  readonly #pane: Pane;
  readonly #panel: Pane;
  readonly #undos: (() => void)[];
  #place: Place | undefined;
  #preview: Preview | undefined;
  /** Previews load one after another, so that none is left behind. */
  loading: Promise<void> = Promise.resolve();

  constructor(readonly list: TextBuffer) {
    const { pane, panes } = currentWindow().workspace;
    this.#pane = [pane, ...panes].find(({ panel }) => !panel) ?? pane;
    this.#origin = this.#pane.buffer;
    this.#panel = splitPane("left", { buffer: list, panel: true, share: 0.5 });
    focusPane(this.#panel);
    this.#undos = [
      textHooks.moved.on((buffer) => buffer === list && this.follow()),
      hooks.layoutChanged.on(() => (isOpen(this.#panel) && isOpen(this.#pane)) || this.close()),
      // Whoever goes over to the preview means to stay in that file.
      hooks.bufferShown.on((buffer) => buffer === this.#preview?.buffer && this.#release(true)),
    ];
    this.follow();
  }

  follow(): void {
    const place = placeAtPoint(this.list)?.place;
    if (place === this.#place) return;
    this.#place = place;
    const { from, to } = this.list.point.line;
    this.list.properties.clear(layer);
    if (!place) return;
    this.list.properties.put(from, to, { lineFace: "selected" }, layer);
    this.loading = this.loading.then(() => this.#show(place)).catch(reportError);
  }

  async #show(place: Place): Promise<void> {
    if (place !== this.#place) return;
    const before = listBuffers();
    const buffer = await bufferOf(place);
    const borrowed = !before.includes(buffer);
    if (place !== this.#place || currentBuffer() !== this.list) {
      if (borrowed && current === this && !buffer.modified) await deleteBuffer(buffer);
      return;
    }
    if (buffer !== this.#preview?.buffer) {
      showBuffer(buffer, this.#pane);
      buffer.followPane(this.#pane, panesOf(buffer));
      this.#release(false);
      this.#preview = { buffer, borrowed, state: buffer.state };
    }
    const { line } = buffer.point.moveToLine(place.line, (place.column ?? 1) - 1);
    buffer.properties.clear(layer);
    buffer.properties.put(line.from, Math.min(line.to + 1, buffer.length), { lineFace: "selected" }, layer);
  }

  #release(keep: boolean): void {
    if (!this.#preview) return;
    const { buffer, borrowed, state } = this.#preview;
    this.#preview = undefined;
    buffer.properties.clear(layer);
    if (keep || state.doc !== buffer.state.doc) return;
    if (borrowed && panesOf(buffer).length === 0) deleteBuffer(buffer).catch(reportError);
    else buffer.dispatch({ selection: state.selection });
  }

  /** Puts back what the pane showed, unless the preview is `kept`. */
  close(kept = false): void {
    if (current !== this) return;
    current = this.#place = undefined;
    for (const undo of this.#undos) undo();
    if (isOpen(this.#pane)) {
      const previewing = this.#pane.buffer === this.#preview?.buffer;
      if (previewing && !kept) showBuffer(this.#origin.deleted ? spareBuffer() : this.#origin, this.#pane);
      if (isOpen(this.#panel)) deletePane(this.#panel);
      markRecent(this.#origin);
      this.#release(kept);
      focusPane(this.#pane);
    } else {
      this.#release(kept);
    }
  }
}

let current: Session | undefined;

export function show(list: TextBuffer): void {
  current?.close();
  current = new Session(list);
}

/** Brings the preview up to date with the list's point. */
export async function previewed(): Promise<void> {
  current?.follow();
  await current?.loading;
}

export async function select(list: TextBuffer, place: Place): Promise<void> {
  await previewed();
  if (current?.list === list) current.close(true);
  await visitPlace(place);
}

export async function quit(list: TextBuffer): Promise<void> {
  await current?.loading;
  if (current?.list === list) current.close();
  await deleteBuffer(list);
}
