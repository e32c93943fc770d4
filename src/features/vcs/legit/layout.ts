// Legit's two panes take over a workspace, and give it back as it was.

import {
  type Buffer,
  currentWindow,
  focusPane,
  type Layout,
  listWindows,
  Pane,
  showBuffer,
  spareBuffer,
  splitPane,
  type Workspace,
} from "keel/core";

const listShare = 0.45;

interface Pair {
  readonly left: Pane;
  right: Pane;
  readonly before: { readonly root: Layout; readonly pane: Pane };
}

const pairs = new WeakMap<Workspace, Pair>();

export function showPair(list: Buffer, preview: Buffer): void {
  // The first window is made for the list, so that a script never gets a start page.
  if (listWindows().length === 0) showBuffer(list);
  const { workspace } = currentWindow();
  let pair = pairs.get(workspace);
  // Panes that the user has since put to other uses are a layout of their own, to be given back.
  const inUse = workspace.panes.some(({ buffer }) => buffer.hasMode("legit-base-mode"));
  if (!pair || !inUse || !workspace.panes.includes(pair.left)) {
    const left = new Pane(list);
    pair = { left, right: new Pane(preview), before: { root: workspace.root, pane: workspace.pane } };
    pairs.set(workspace, pair);
    workspace.root = workspace.pane = left;
  }
  showBuffer(list, pair.left);
  if (workspace.panes.includes(pair.right)) showBuffer(preview, pair.right);
  else pair.right = splitPane("right", { buffer: preview, pane: pair.left, share: 1 - listShare });
  focusPane(pair.left);
}

export function closePair(): void {
  const { workspace } = currentWindow();
  const pair = pairs.get(workspace);
  pairs.delete(workspace);
  if (!pair || ![pair.left, pair.right].includes(workspace.pane)) return;
  workspace.root = pair.before.root;
  workspace.pane = pair.before.pane;
  // Meanwhile a buffer may have been closed, or a page shown elsewhere.
  for (const pane of workspace.panes) if (pane.buffer.deleted) pane.buffer = spareBuffer();
  for (const pane of workspace.panes) showBuffer(pane.buffer, pane);
  focusPane(pair.before.pane);
}
