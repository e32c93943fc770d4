import { Buffer } from "./buffer";
import { markRecent, recentBuffers } from "./buffers";
import { UserError } from "./errors";
import { hooks } from "./hooks";
import { removeFrom } from "./owner";
import { type Direction, Pane, type Side, Workspace } from "./pane";
import type { Prompt } from "./prompt";
import { redraw } from "./redraw";

let lastId = 0;
/** The focused window is the first. */
const windows: Window[] = [];

export class Window {
  readonly id = ++lastId;
  readonly workspaces: Workspace[];
  workspace: Workspace;
  previousWorkspace: Workspace | undefined;
  /** Open prompts, the innermost last. */
  readonly prompts: Prompt[] = [];

  constructor(buffer: Buffer) {
    this.workspace = new Workspace(new Pane(buffer));
    this.workspaces = [this.workspace];
  }

  get pane(): Pane {
    return this.workspace.pane;
  }

  get buffer(): Buffer {
    return this.pane.buffer;
  }

  /** The panes of all workspaces. */
  get panes(): Pane[] {
    return this.workspaces.flatMap((workspace) => workspace.panes);
  }

  get prompt(): Prompt | undefined {
    return this.prompts.at(-1);
  }

  /** The buffer that keys go to. */
  get inputBuffer(): Buffer {
    return this.prompt?.focused ? this.prompt : this.buffer;
  }
}

let announced: { pane: Pane; buffer: Buffer } | undefined;

/** Call this after changing a window's workspaces or panes by hand. */
export function layoutChanged(window: Window): void {
  const { pane, buffer } = currentWindow();
  markRecent(buffer);
  if (announced?.pane !== pane || announced.buffer !== buffer) {
    announced = { pane, buffer };
    hooks.bufferShown.emit(buffer, pane);
  }
  hooks.layoutChanged.emit(window);
  redraw();
}

export function listWindows(): Window[] {
  return windows.toSorted((a, b) => a.id - b.id);
}

export function createWindow(buffer: Buffer = spareBuffer()): Window {
  const window = new Window(buffer);
  windows.unshift(window);
  hooks.windowCreated.emit(window);
  place(buffer, window.pane);
  layoutChanged(window);
  return window;
}

export function focusWindow(window: Window): void {
  if (windows[0] === window || !windows.includes(window)) return;
  removeFrom(windows, window);
  windows.unshift(window);
  layoutChanged(window);
}

/** Closes a window. Its buffers stay open. */
export function deleteWindow(window: Window): void {
  if (windows.length === 1) throw new UserError("This is the only window");
  for (const prompt of window.prompts.toReversed()) prompt.cancel();
  removeFrom(windows, window);
  hooks.windowDeleted.emit(window);
  layoutChanged(currentWindow());
}

/** The window that has the focus. A script has one too, which is not shown. */
export function currentWindow(): Window {
  return windows[0] ?? createWindow();
}

export function currentPane(): Pane {
  return currentWindow().pane;
}

/** The buffer of the focused pane. A prompt never is the current buffer. */
export function currentBuffer<B extends Buffer = Buffer>(): B {
  return currentWindow().buffer as B;
}

export function inputBuffer(): Buffer {
  return currentWindow().inputBuffer;
}

export function locatePane(pane: Pane): { window: Window; workspace: Workspace } {
  for (const window of windows) {
    const workspace = window.workspaces.find(({ panes }) => panes.includes(pane));
    if (workspace) return { window, workspace };
  }
  throw new UserError("That pane is closed");
}

/** The panes that hold a buffer, in any window and workspace. */
export function panesOf(buffer: Buffer): Pane[] {
  return windows.flatMap(({ panes }) => panes.filter((pane) => pane.buffer === buffer));
}

/** A page can be on screen only once, so a pane that could be seen together with `pane` gives it up. */
function place(buffer: Buffer, pane: Pane): void {
  const { window, workspace } = locatePane(pane);
  const previous = pane.buffer;
  pane.buffer = buffer;
  if (buffer.kind !== "web-buffer") return;
  for (const other of panesOf(buffer)) {
    const home = locatePane(other);
    if (other === pane || (home.window === window && home.workspace !== workspace)) continue;
    if (other.panel) deletePane(other);
    else other.buffer = home.window === window && previous !== buffer ? previous : spareBuffer();
  }
}

export function focusPane(pane: Pane): void {
  const { window, workspace } = locatePane(pane);
  if (window.workspace !== workspace) window.previousWorkspace = window.workspace;
  window.workspace = workspace;
  workspace.pane = pane;
  focusWindow(window);
  layoutChanged(window);
}

/** Shows a buffer in `pane`, or else in the focused pane, and returns the pane. */
export function showBuffer(buffer: Buffer, pane?: Pane): Pane {
  if (buffer.deleted) throw new UserError(`${buffer.title} is closed`);
  const { workspace } = windows[0] ?? createWindow(buffer);
  const ordinary = [workspace.pane, ...workspace.panes].find((other) => !other.panel || other.buffer === buffer);
  const target = pane ?? ordinary ?? workspace.pane;
  place(buffer, target);
  if (pane) layoutChanged(locatePane(pane).window);
  else focusPane(target);
  return target;
}

export interface SplitOptions {
  /** What the new pane shows: by default the same text, or another buffer beside a page. */
  buffer?: Buffer;
  pane?: Pane;
  /** The new pane's share of the room. */
  share?: number;
  /** Make a panel along the whole side of the workspace. */
  panel?: boolean;
}

/** Adds a pane. Focus stays where it is. */
export function splitPane(side: Side, { buffer, pane = currentPane(), share, panel = false }: SplitOptions = {}): Pane {
  const { window, workspace } = locatePane(pane);
  const added = new Pane(buffer ?? (pane.buffer.kind === "web-buffer" ? spareBuffer() : pane.buffer));
  added.panel = panel;
  workspace.split(panel ? workspace.root : pane, added, side, share ?? (panel ? 0.25 : 0.5));
  place(added.buffer, added);
  layoutChanged(window);
  return added;
}

export function deletePane(pane: Pane): void {
  const { window, workspace } = locatePane(pane);
  const nearest = workspace.remove(pane);
  if (workspace.pane === pane) workspace.pane = nearest;
  if (workspace.panes.every((other) => other.panel)) nearest.panel = false;
  layoutChanged(window);
}

export function resizePane(pane: Pane, direction: Direction, change: number): void {
  const { window, workspace } = locatePane(pane);
  workspace.resize(pane, direction, change);
  layoutChanged(window);
}

/** The next ordinary pane, which is made if there is none. */
export function neighbourPane(buffer?: Buffer): Pane {
  const { pane, panes } = currentWindow().workspace;
  const index = panes.indexOf(pane);
  const next = [...panes.slice(index + 1), ...panes.slice(0, index)].find((other) => !other.panel);
  if (!next) return splitPane("right", { buffer });
  return buffer ? showBuffer(buffer, next) : next;
}

/** Takes a buffer that is closing out of every pane. */
export function vacate(buffer: Buffer): void {
  for (const pane of panesOf(buffer)) {
    if (pane.panel) deletePane(pane);
    else showBuffer(spareBuffer(), pane);
  }
}

/** The most recent buffer that no pane holds, or else a new one. */
export function spareBuffer(): Buffer {
  const held = listWindows().flatMap((window) => window.panes.map((pane) => pane.buffer));
  const spare = recentBuffers().find((buffer) => !held.includes(buffer));
  if (spare) return spare;
  for (const { run } of hooks.needBuffer.active) {
    const made = run();
    if (made instanceof Buffer) return made;
  }
  throw new Error("No handler of hooks.needBuffer made a buffer");
}
