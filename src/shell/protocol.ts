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
  /** How many lines the list of suggestions has. */
  lines: number;
  input: InputState;
}

export interface DialogRequest {
  readonly type: "alert" | "confirm" | "prompt";
  readonly message: string;
  /** What a prompt's input starts with. */
  readonly text: string;
  /** The document that asks, which may be an iframe's. */
  readonly url: string;
}

export interface PermissionRequest {
  /** Chromium's name for it, such as `geolocation`, `media` or `download`. */
  readonly permission: string;
  readonly url: string;
}

export interface LoginRequest {
  readonly url: string;
  readonly realm: string;
  /** The host and port of the proxy, if it is the proxy that asks. */
  readonly proxy?: string;
  /** Whether the request is for the page itself, and not for a part of it. */
  readonly forPage: boolean;
}

export type FrameRequest =
  | ({ kind: "dialog" } & DialogRequest)
  | ({ kind: "permission" } & PermissionRequest)
  | ({ kind: "login" } & LoginRequest);

export interface ShellCore {
  draw(view: Partial<View>): void;
  /** Focuses `prompt`, a slot, or with `shell` nothing. */
  focus(target: string): Promise<void>;
  settle(seq: number, claims: Claims): void;
  /** Logs that start with `mark` are passed on. With `popup`, the frame takes the window that a page asked to open. */
  createFrame(id: string, partition: string, source: string, mark: string, popup?: number): void;
  discardPopup(popup: number): void;
  /** Grants a frame's request, with the texts that it needs, or with no answer refuses it. */
  answerRequest(id: number, answer?: string[]): void;
  /** Has a frame ask for HTTP logins. A frame that is still being made may never appear after this. */
  relayLogins(id: string): void;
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
  /** The shell has taken the focus back from a page that asks for its successor. */
  recalled: null;
  /** What a document said about keys as it was being left. */
  lastWords: { frame: string; message: string };
  request: { frame: string; id: number; request: FrameRequest };
  /** A frame's navigation failed, with the code of a network error. */
  aborted: { frame: string; reason: string };
  fullscreen: boolean;
  /** The window's inner height, in pixels. */
  height: number;
}

/** What a shell module gets. */
export interface ShellApi<Element = unknown, FrameElement = unknown> {
  /** Sends a message to the handler that `onShellMessage` registered for the type. */
  send(type: string, data: unknown): void;
  /** Adds an element that panes can show. `focus` gives it the keyboard. */
  addSlot(id: string, element: Element, focus: () => void, dispose?: () => void): void;
  /** Calls `setup` for every `<controlledframe>`, present and future. A function that it returns runs as the frame goes. */
  onFrame(setup: (frame: FrameElement, id: string) => unknown): void;
}
