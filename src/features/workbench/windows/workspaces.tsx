import {
  arg,
  type Bindings,
  currentBuffer,
  currentWindow,
  defineCommand,
  defineKeys,
  defineStatusSection,
  focusPane,
  Keymap,
  layoutChanged,
  onClick,
  Pane,
  UserError,
  Workspace,
} from "keel/core";

const numbered: Bindings = Object.fromEntries(
  [..."0123456789"].map((digit) => [digit, ["workspace-switch", Number(digit)] as const]),
);

const keys = new Keymap("workspaces", {
  c: "workspace-create",
  d: "workspace-delete",
  n: "workspace-next",
  p: "workspace-previous",
  "z | C-z": "workspace-recent",
  r: "workspace-rename",
  ...numbered,
});

// In CUA, C-z is undo.
defineKeys("base-mode", { "emacs vi-normal": { "C-z": keys }, cua: { "M-z": keys } });

function select(workspace: Workspace | undefined, missing: string): void {
  if (!workspace || !currentWindow().workspaces.includes(workspace)) throw new UserError(missing);
  focusPane(workspace.pane);
}

function cycle(steps: number): void {
  const { workspace, workspaces } = currentWindow();
  select(workspaces.at((workspaces.indexOf(workspace) + steps) % workspaces.length), "No such workspace");
}

defineCommand({
  name: "workspace-create",
  doc: "Open a workspace: a set of panes of its own in this window.",
  run: () => {
    const workspace = new Workspace(new Pane(currentBuffer()));
    currentWindow().workspaces.push(workspace);
    focusPane(workspace.pane);
  },
});

defineCommand({
  name: "workspace-delete",
  doc: "Close this workspace. Its buffers stay open.",
  run: () => {
    const { workspace, workspaces } = currentWindow();
    if (workspaces.length === 1) throw new UserError("This is the only workspace");
    const index = workspaces.indexOf(workspace);
    workspaces.splice(index, 1);
    select(workspaces[Math.max(0, index - 1)], "No such workspace");
  },
});

defineCommand({
  name: "workspace-next",
  doc: "Go to the workspace on the right.",
  args: { count: arg.count() },
  run: ({ count }) => cycle(count),
});
defineCommand({
  name: "workspace-previous",
  doc: "Go to the workspace on the left.",
  args: { count: arg.count() },
  run: ({ count }) => cycle(-count),
});

defineCommand({
  name: "workspace-recent",
  doc: "Go back to the workspace that was used before this one.",
  run: () => select(currentWindow().previousWorkspace, "No other workspace was used"),
});

defineCommand({
  name: "workspace-rename",
  doc: "Give this workspace a name.",
  args: { name: arg.string("Workspace name") },
  run: ({ name }) => {
    currentWindow().workspace.name = name;
    layoutChanged(currentWindow());
  },
});

defineCommand({
  name: "workspace-switch",
  doc: "Go to a workspace by its number, counting from 0.",
  args: { number: arg.number("Workspace") },
  run: ({ number }) => select(currentWindow().workspaces[number], `There is no workspace ${number}`),
});

defineStatusSection({
  name: "workspaces",
  order: 10,
  css: `#status .status-workspaces { flex: none; gap: 2px; border-right: 1px solid var(--border) }
    #status .status-workspaces button { padding: 1px 7px; border-radius: 4px; color: var(--muted) }
    #status .status-workspaces .current { background: var(--accent); color: var(--background) }`,
  render: (_, { workspace: current, workspaces }) =>
    (workspaces.length > 1 || current.name !== "") &&
    workspaces.map((workspace, number) => (
      <button type="button" class={workspace === current ? "current" : ""} {...onClick(["workspace-switch", number])}>
        {`${number} ${workspace.name}`.trim()}
      </button>
    )),
});
