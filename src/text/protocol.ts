// What passes between a text buffer and its views.

import type { Packet } from "./sync";

/** How a stretch of text looks. */
export interface Look {
  /** Names separated by spaces. Each gives the text the class `face-NAME`. */
  readonly face?: string;
  /** The same, for the whole of each line that the stretch touches. */
  readonly lineFace?: string;
  readonly tooltip?: string;
  /** Shown as an ellipsis. It must start and end at the ends of lines. */
  readonly folded?: boolean;
  /** Shown just before the stretch, without being part of the text. */
  readonly before?: Inset;
  /** The same, just after it. */
  readonly after?: Inset;
}

export interface Inset {
  readonly text: string;
  readonly face?: string;
}

export interface Styled extends Look {
  readonly from: number;
  readonly to: number;
}

export interface ViewUpdate extends Packet {
  /** Whether to bring the cursor into sight. */
  readonly reveal?: boolean;
  /** The whole of each property layer that changed. */
  readonly layers?: Record<string, Styled[]>;
  /** The options of each view extension that changed, by URL; `null` removes it. */
  readonly extensions?: Record<string, unknown>;
}

export interface TextViews {
  /** With `more`, the text is only the start, and the view takes no edits until `extend` has given it the rest. */
  open(id: string, text: string, update: ViewUpdate, more: boolean): Promise<void>;
  extend(id: string, text: string, more: boolean): void;
  update(id: string, update: ViewUpdate): void;
  /** Calls a function that a module exports, with the `EditorView` before `args`. */
  call(id: string, url: string, name: string, args: unknown[]): unknown;
}

/** What a view extension gets beside its options. */
export interface ViewApi {
  /** Sends a message to the handler that `onViewMessage` registered for the type. */
  send(type: string, data: unknown): void;
}

export interface Appearance {
  readonly fontSize: number;
  readonly css: string;
}
