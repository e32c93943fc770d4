// Windows, workspaces and panes, to data and back. A pane whose buffer does not come back gives up its room.

import {
  type Buffer,
  createWindow,
  currentWindow,
  focusWindow,
  type Layout,
  layoutChanged,
  listWindows,
  Pane,
  type Window,
  Workspace,
} from "keel/core";
import type { SavedLayout, SavedWindow } from "./format";

export function describeWindows(places: ReadonlyMap<Buffer, number>): SavedWindow[] {
  const describe = (layout: Layout, focus: Pane): SavedLayout | undefined => {
    if (layout instanceof Pane) {
      const buffer = places.get(layout.buffer);
      return buffer === undefined || layout.panel ? undefined : { buffer, focused: layout === focus };
    }
    const [first, second] = [describe(layout.first, focus), describe(layout.second, focus)];
    return first && second ? { ...layout, first, second } : (first ?? second);
  };
  return listWindows().map((window) => ({
    focused: window === currentWindow(),
    workspaces: window.workspaces.flatMap((workspace) => {
      const layout = describe(workspace.root, workspace.pane);
      const { name, container } = workspace;
      return layout ? [{ name, container, focused: workspace === window.workspace, layout }] : [];
    }),
  }));
}

/** The places of the buffers that panes hold. */
export function heldBuffers(windows: readonly SavedWindow[]): Set<number> {
  const held = (layout: SavedLayout): number[] =>
    "buffer" in layout ? [layout.buffer] : [...held(layout.first), ...held(layout.second)];
  return new Set(windows.flatMap(({ workspaces }) => workspaces.flatMap(({ layout }) => held(layout))));
}

function reviveWorkspace(
  saved: SavedWindow["workspaces"][number],
  buffers: ReadonlyMap<number, Buffer>,
): Workspace | undefined {
  let focus: Pane | undefined;
  const revive = (layout: SavedLayout): Layout | undefined => {
    if ("buffer" in layout) {
      const buffer = buffers.get(layout.buffer);
      const pane = buffer && new Pane(buffer);
      if (pane && (layout.focused || !focus)) focus = pane;
      return pane;
    }
    const [first, second] = [revive(layout.first), revive(layout.second)];
    return first && second ? { ...layout, first, second } : (first ?? second);
  };
  const root = revive(saved.layout);
  return root && focus && Object.assign(new Workspace(focus), { root, name: saved.name, container: saved.container });
}

export function reviveWindows(windows: readonly SavedWindow[], buffers: ReadonlyMap<number, Buffer>): void {
  // A config that used the current buffer has caused a window already.
  const unused = listWindows();
  let focus: Window | undefined;
  for (const saved of windows) {
    const revived = saved.workspaces.map((workspace) => reviveWorkspace(workspace, buffers));
    const workspaces = revived.filter((workspace) => workspace !== undefined);
    const shown = revived[saved.workspaces.findIndex(({ focused }) => focused)] ?? workspaces[0];
    if (!shown) continue;
    const window = unused.shift() ?? createWindow(shown.pane.buffer);
    window.workspaces.splice(0, window.workspaces.length, ...workspaces);
    window.workspace = shown;
    layoutChanged(window);
    if (saved.focused) focus = window;
  }
  if (focus) focusWindow(focus);
}
