// Named sets of cookies and storage, for buffers, workspaces and sites.

import {
  arg,
  type Bindings,
  createWebBuffer,
  currentBuffer,
  currentWebBuffer,
  currentWindow,
  defineArg,
  defineCommand,
  defineKeys,
  defineStatusSection,
  defineTables,
  echo,
  isWebBuffer,
  layoutChanged,
  listBuffers,
  onClick,
  panesOf,
  promptOne,
  showBuffer,
  type WebBuffer,
  z,
} from "keel/core";
import { toUrl } from "../../browser/navigation/index";
import { saveSession } from "../../workbench/session/index";
import { ruledContainers } from "../rules/index";
import { type Choice, choices, choose, containerInUse, containerNamed, defaultName } from "./choice";

const database = defineTables("containers", ["CREATE TABLE containers (name TEXT PRIMARY KEY)"]);

/** What a line of the auto-rules can hold. */
const namePattern = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.@-]{0,23}$/u;
const nameRule = "A container's name is one word of up to 24 letters";

function knownNames(): string[] {
  const stored = database().query<{ name: string }, []>("SELECT name FROM containers").all();
  const open = listBuffers().flatMap((buffer) => (isWebBuffer(buffer) && buffer.container) || []);
  return [...new Set([defaultName, ...[...stored.map(({ name }) => name), ...open, ...ruledContainers()].sort()])];
}

function askForName(label: string): Promise<string> {
  const items = knownNames();
  const isNew = (input: string): boolean => namePattern.test(input) && !items.includes(input);
  return promptOne({
    label,
    history: false,
    raw: String,
    validate: (input) => (namePattern.test(input) ? undefined : nameRule),
    sources: [
      { name: "Containers", search: (input) => items.filter((name) => name.startsWith(input)) },
      { name: "New container", search: (input) => (isNew(input) ? [input] : []) },
    ],
  });
}

const nameArg = (label: string): z.ZodString =>
  defineArg(z.string().regex(namePattern, nameRule), { type: "container", label, ask: () => askForName(label) });

/** The container of that name, which prompts offer from now on. */
function use(name: string): string | undefined {
  if (!currentBuffer().nosave) database().run("INSERT OR IGNORE INTO containers VALUES (?)", [name]);
  return containerNamed(name);
}

/** Loads a buffer's page again if `change` puts it in another container. If the page stays, so does all else. */
async function move(buffer: WebBuffer, change: () => void): Promise<void> {
  const before: Choice = choices.get(buffer) ?? {};
  change();
  try {
    if (containerInUse(buffer) !== buffer.container) await buffer.load(buffer.url);
  } finally {
    if (containerInUse(buffer) !== buffer.container) choices.set(buffer, before);
    buffer.container = containerInUse(buffer);
    saveSession();
  }
}

defineCommand({
  name: "set-container",
  doc: "Load this page again with another named set of cookies.",
  available: isWebBuffer,
  args: { container: nameArg("Move to container") },
  run: ({ container }) => {
    const buffer = currentWebBuffer();
    return move(buffer, () => choose(buffer, use(container)));
  },
});

defineCommand({
  name: "open-in-container",
  doc: "Open this page, or the start page, in a new buffer with a named set of cookies.",
  args: { container: nameArg("Open in container"), url: arg.string("URL").optional() },
  run: async ({ container, url }) => {
    const opener = currentBuffer();
    const buffer = createWebBuffer({ url: url ? toUrl(url) : isWebBuffer(opener) ? opener.url : undefined, opener });
    choose(buffer, use(container));
    showBuffer(buffer);
    await buffer.load(buffer.url);
  },
});

defineCommand({
  name: "set-workspace-container",
  doc: "Give this workspace's pages, present and future, a named set of cookies.",
  args: { container: nameArg("Workspace's container") },
  run: async ({ container }) => {
    const window = currentWindow();
    const { workspace } = window;
    const home = use(container);
    workspace.container = home;
    const loads = workspace.panes.map((pane) => {
      const shown = pane.buffer;
      if (!isWebBuffer(shown) || pane.panel || choices.get(shown)?.own) return undefined;
      // A new workspace starts with another's page, which must stay as it is there.
      const isShared = panesOf(shown).length > 1;
      const buffer = isShared ? createWebBuffer({ url: shown.url, nosave: shown.nosave }) : shown;
      if (isShared) showBuffer(buffer, pane);
      return move(buffer, () => {
        choices.set(buffer, { home });
        buffer.container = containerNamed(ruledContainers(buffer.url).at(-1) ?? home);
      }).then(() => buffer.loaded());
    });
    layoutChanged(window);
    echo(`Pages in this workspace use the container ${container}`);
    await Promise.all(loads);
  },
});

const under = (prefix: string): Bindings => ({
  [`${prefix} c`]: "set-container",
  [`${prefix} o`]: "open-in-container",
  [`${prefix} w`]: "set-workspace-container",
  [`${prefix} s`]: "save-container-for-future-visits",
});

defineKeys("base-mode", { cua: under("C-k c"), emacs: under("C-x c"), "vi-normal": under("\\ c") });

const hueOf = (name: string): number => Bun.hash.crc32(name) % 360;

defineStatusSection({
  name: "container",
  order: 25,
  css: `#status .status-container { flex: none; padding: 0 0 0 6px }
    #status .status-container button { padding: 1px 8px; border-radius: 4px; font-weight: 600;
      background: color-mix(in srgb, var(--tint) 24%, transparent); color: color-mix(in srgb, var(--tint) 55%, var(--text)) }`,
  render: (buffer, { workspace }) => {
    // A page from elsewhere must not pass for one of this workspace's.
    const name = isWebBuffer(buffer) && (containerInUse(buffer) ?? (workspace.container && defaultName));
    return (
      name && (
        <button
          type="button"
          title="Container"
          style={`--tint: oklch(0.65 0.17 ${hueOf(name)})`}
          {...onClick(["set-container"])}
        >
          {name}
        </button>
      )
    );
  },
});
