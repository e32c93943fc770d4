// What passes between Bun and the shell page.

import type { Claims } from "../core/key";
import type { Rect } from "../core/rect";
import type { SurfaceMessages } from "../page/protocol";

/** The parts of the window that Bun renders as HTML. Each is an element's id. */
export type Part = "panes" | "prompt-label" | "prompt-info" | "suggestions" | "continuations" | "status" | "message";

export interface InputState {
  readonly text: string;
  readonly anchor: number;
  readonly head: number;
  readonly secret: boolean;
}

/** What the window shows. Only the fields that changed are sent. */
export interface View {
  title: string;
  css: string;
  /** Classes of the body, which say whether and where a prompt is open. */
  layout: string;
  parts: Partial<Record<Part, string>>;
  /** Where each visible slot, a frame or a text view, lies. All others are hidden. */
  slots: Record<string, Rect & { headed: boolean }>;
  input: InputState;
}

export interface ShellCore {
  draw(view: Partial<View>): void;
  /** Focuses `prompt`, a slot, or with `shell` nothing. */
  focus(target: string): Promise<void>;
  settle(seq: number, claims: Claims): void;
  /** With `popup`, the frame takes the window that a page asked to open. */
  createFrame(id: string, partition: string, source: string, popup?: number): void;
  discardPopup(popup: number): void;
  callFrame(id: string, method: string, args: unknown[]): unknown;
  removeSlot(id: string): void;
  isHovered(id: string): boolean;
  writeClipboard(text: string): void;
  readClipboard(): Promise<string>;
}

export interface ShellMessages extends SurfaceMessages {
  ready: { controlledFrame: boolean };
  /** A button was clicked. */
  run: { command: string; args: unknown[] };
  /** The user moved focus to `prompt` or a slot with the mouse. */
  clicked: string;
  /** The user selected in the prompt's input with the mouse. */
  select: { anchor: number; head: number };
  popup: { frame: string; popup: number; url: string; background: boolean };
  closed: { frame: string };
}

/** What a shell module gets. */
export interface ShellApi<Element = unknown, FrameElement = unknown> {
  /** Sends a message to the handler that `onShellMessage` registered for the type. */
  send(type: string, data: unknown): void;
  /** Adds an element that panes can show. `focus` gives it the keyboard. */
  addSlot(id: string, element: Element, focus: () => void, dispose?: () => void): void;
  /** Calls `setup` for every `<controlledframe>`, present and future. */
  onFrame(setup: (frame: FrameElement, id: string) => void): void;
}
