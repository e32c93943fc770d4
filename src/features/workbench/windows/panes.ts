import {
  arg,
  currentPane,
  currentWindow,
  defineCommand,
  defineKeys,
  deleteBuffer,
  deletePane,
  focusPane,
  neighbourPane,
  type Pane,
  prompt,
  resizePane,
  splitPane,
  UserError,
} from "keel/core";

const resizeStep = 0.04;

defineKeys("base-mode", {
  default: {
    "M-o": "next-pane",
    "M-O": "previous-pane",
    f4: "delete-panel-buffer",
    "shift-f4": "delete-all-panel-buffers",
  },
  cua: {
    "C-\\": "split-pane-right",
    "C-k C-\\": "split-pane-below",
    f6: "next-pane",
    "shift-f6": "previous-pane",
    "C-k w": "delete-pane",
    "C-k 1": "delete-other-panes",
    "C-k up": "grow-pane",
    "C-k down": "shrink-pane",
    "C-k right": "widen-pane",
    "C-k left": "narrow-pane",
    "C-k o": "find-file-next-pane",
    "C-k b": "switch-buffer-next-pane",
  },
  emacs: {
    "C-x 2": "split-pane-below",
    "C-x 3": "split-pane-right",
    "C-x o": "next-pane",
    "C-x 0 | M-q": "delete-pane",
    "C-x 1": "delete-other-panes",
    "C-x ^": "grow-pane",
    "C-x C-z": "shrink-pane",
    "C-x }": "widen-pane",
    "C-x {": "narrow-pane",
    "C-x 4 f": "find-file-next-pane",
    "C-x 4 b": "switch-buffer-next-pane",
  },
  "vi-normal": {
    "C-w s": "split-pane-below",
    "C-w v": "split-pane-right",
    "C-w w | C-w l | C-w j": "next-pane",
    "C-w W | C-w h | C-w k": "previous-pane",
    "C-w c": "delete-pane",
    "C-w o": "delete-other-panes",
    "C-w +": "grow-pane",
    "C-w -": "shrink-pane",
    "C-w >": "widen-pane",
    "C-w <": "narrow-pane",
    "C-w f": "find-file-next-pane",
    "C-w b": "switch-buffer-next-pane",
  },
});

defineCommand({
  name: "split-pane-below",
  doc: "Divide this pane into an upper and a lower one.",
  run: () => void splitPane("below"),
});
defineCommand({
  name: "split-pane-right",
  doc: "Divide this pane into a left and a right one.",
  run: () => void splitPane("right"),
});

/** A prompt that gave up the keyboard comes next. */
function cycle(steps: number): void {
  const { prompt: open, workspace } = currentWindow();
  const { pane, panes } = workspace;
  if (open && !open.focused) open.focused = true;
  else focusPane(panes.at((panes.indexOf(pane) + steps) % panes.length) ?? pane);
}

defineCommand({
  name: "next-pane",
  doc: "Focus the next pane, or the open prompt.",
  args: { count: arg.count() },
  run: ({ count }) => cycle(count),
});
defineCommand({
  name: "previous-pane",
  doc: "Focus the previous pane.",
  args: { count: arg.count() },
  run: ({ count }) => cycle(-count),
});

defineCommand({
  name: "select-pane",
  doc: "Focus the pane that has this id, as a click on it does.",
  args: { id: arg.number("Pane") },
  available: () => false,
  run: ({ id }) => {
    const pane = currentWindow().panes.find((other) => other.id === id);
    if (!pane) throw new UserError(`No pane has the id ${id}`);
    focusPane(pane);
  },
});

defineCommand({
  name: "delete-pane",
  doc: "Close this pane. Its buffer stays open.",
  run: () => deletePane(currentPane()),
});

defineCommand({
  name: "delete-other-panes",
  doc: "Close all panes but this one.",
  run: () => {
    const { pane, panes } = currentWindow().workspace;
    for (const other of panes) if (other !== pane) deletePane(other);
  },
});

for (const [name, doc, direction, sign] of [
  ["grow-pane", "Make this pane taller.", "column", 1],
  ["shrink-pane", "Make this pane shorter.", "column", -1],
  ["widen-pane", "Make this pane wider.", "row", 1],
  ["narrow-pane", "Make this pane narrower.", "row", -1],
] as const) {
  defineCommand({
    name,
    doc,
    args: { count: arg.count() },
    run: ({ count }) => resizePane(currentPane(), direction, sign * count * resizeStep),
  });
}

defineCommand({
  name: "switch-buffer-next-pane",
  doc: "Pick a buffer and show it in the next pane, which is made if need be.",
  args: { buffer: arg.buffer("Show in next pane") },
  run: ({ buffer }) => focusPane(neighbourPane(buffer)),
});

function panels(): Pane[] {
  const found = currentWindow().panes.filter(({ panel }) => panel);
  if (found.length === 0) throw new UserError("No panel is open");
  return found;
}

async function closePanels(panes: readonly Pane[]): Promise<void> {
  for (const { buffer } of panes) await deleteBuffer(buffer);
}

defineCommand({
  name: "delete-panel-buffer",
  doc: "Pick side panels and close them.",
  run: async () => {
    const columns = [{ name: "Panel", text: ({ buffer }: Pane) => buffer.title }];
    await closePanels(
      await prompt({ label: "Close panel", sources: [{ name: "Panels", items: panels(), columns, multiple: true }] }),
    );
  },
});

defineCommand({
  name: "delete-all-panel-buffers",
  doc: "Close every side panel of this window.",
  run: () => closePanels(panels()),
});
