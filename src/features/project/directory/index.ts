import {
  type ArgSchemas,
  type Args,
  arg,
  currentBuffer,
  currentDirectory,
  currentPane,
  currentWindow,
  defineArg,
  defineCommand,
  defineKeys,
  defineMode,
  deleteBuffer,
  deletePane,
  isTextBuffer,
  promptForFile,
  run,
  showBuffer,
  spareBuffer,
  z,
} from "keel/core";
import { fileHooks } from "../../workbench/files/index";

const actions = (): typeof import("./actions") => require("./actions");
const everywhere = "cua emacs vi-normal";

fileHooks.openDirectory.on("directory-mode", (path) => actions().openFolder(path).buffer);

defineMode({
  name: "directory-mode",
  doc: "A folder's entries, to open, mark, copy, move and delete.",
  kind: "text-buffer",
  major: true,
  keys: {
    [everywhere]: {
      return: "directory-mode-find-file",
      o: "directory-mode-find-file-next-pane",
      "^ | backspace": "directory-mode-up-directory",
      down: "directory-mode-next-line",
      up: "directory-mode-previous-line",
      f5: "directory-mode-update-buffer",
      s: "directory-mode-sort-files",
      m: "directory-mode-mark-and-next-line",
      u: "directory-mode-unmark-and-next-line",
      t: "directory-mode-toggle-marks",
      "* ! | U": "directory-mode-unmark-all",
      "* %": "directory-mode-mark-regexp",
      C: "directory-mode-copy-files",
      R: "directory-mode-rename-files",
      "r | f2": "directory-mode-rename-file",
      "D | delete": "directory-mode-delete-files",
      Q: "directory-mode-query-replace",
      "+": "make-directory",
      "q | M-q": "quit-pane",
    },
    "cua emacs": {
      n: "directory-mode-next-line",
      p: "directory-mode-previous-line",
      g: "directory-mode-update-buffer",
    },
    cua: { space: "directory-mode-mark-and-next-line", "M-up": "directory-mode-up-directory" },
    "vi-normal": {
      j: "directory-mode-next-line",
      k: "directory-mode-previous-line",
      "-": "directory-mode-up-directory",
      "g r": "directory-mode-update-buffer",
    },
  },
});

defineMode({
  name: "filer-mode",
  doc: "The tree of a project's files.",
  kind: "text-buffer",
  major: true,
  keys: {
    [everywhere]: {
      "return | tab": "filer-select",
      left: "filer-fold",
      right: "filer-unfold",
      "r | f2": "filer-rename-file",
      "D | delete": "filer-delete-file",
      "+": "make-directory",
      "q | M-q": "quit-pane",
    },
    "cua emacs": { n: "next-line", p: "previous-line" },
    "vi-normal": { h: "filer-fold", l: "filer-unfold" },
  },
});

defineKeys("base-mode", {
  cua: { "C-E": "filer", "C-k p j": "find-file-directory" },
  emacs: { "C-x d": "filer", "C-x C-j": "find-file-directory" },
  "vi-normal": { "\\ p e": "filer", "\\ p j": "find-file-directory" },
});

/** Declares commands of one mode, whose names start with `prefix`. */
function commandsOf(mode: string, prefix: string) {
  return <Schemas extends ArgSchemas>(
    name: string,
    doc: string,
    act: (args: Args<Schemas>) => unknown,
    args?: Schemas,
  ): void =>
    void defineCommand({ name: `${prefix}-${name}`, doc, mode, args, run: async (given) => void (await act(given)) });
}

const inFolder = commandsOf("directory-mode", "directory-mode");
const inTree = commandsOf("filer-mode", "filer");
const force = { force: z.boolean().optional() };
const moving = { destination: z.string().min(1).optional(), ...force };
const naming = { name: z.string().optional(), ...force };
const counted = { count: arg.count() };

inFolder("find-file", "Open the entry at the point.", () => actions().visit());
inFolder("find-file-next-pane", "Open the entry at the point in the next pane.", () =>
  actions().visit("find-file-next-pane"),
);
inFolder("up-directory", "List the folder above.", () => actions().goUp());
inFolder("next-line", "Go to the next entry.", ({ count }) => actions().folder().step(count), counted);
inFolder("previous-line", "Go to the previous entry.", ({ count }) => actions().folder().step(-count), counted);
inFolder("update-buffer", "Read the folder again.", () => actions().folder().refresh());
inFolder("sort-files", "Sort by the next of name, date and size.", ({ order }) => actions().sort(order), {
  order: z.enum(["name", "date", "size"]).optional(),
});
inFolder("mark-and-next-line", "Mark this entry, and go to the next.", () => actions().markAndStep(true));
inFolder("unmark-and-next-line", "Unmark this entry, and go to the next.", () => actions().markAndStep(false));
inFolder("toggle-marks", "Mark the unmarked entries, and unmark the others.", () =>
  actions()
    .folder()
    .mark((_, was) => !was),
);
inFolder("unmark-all", "Unmark all entries.", () =>
  actions()
    .folder()
    .mark(() => false),
);
inFolder(
  "mark-regexp",
  "Mark the entries whose names match a regular expression.",
  ({ pattern }) => actions().markMatching(pattern),
  {
    pattern: arg.string("Mark names that match"),
  },
);
inFolder(
  "copy-files",
  "Copy the marked entries, or this one.",
  (given) => actions().copyOrMove("copy", given.destination, given.force),
  moving,
);
inFolder(
  "rename-files",
  "Move the marked entries, or this one.",
  (given) => actions().copyOrMove("move", given.destination, given.force),
  moving,
);
inFolder(
  "rename-file",
  "Type a new name over this entry's.",
  ({ name, force }) => actions().rename(name, force),
  naming,
);
inFolder(
  "delete-files",
  "Move the marked entries, or this one, to the trash.",
  ({ force }) => actions().removeChosen(force),
  force,
);
inFolder(
  "query-replace",
  "Replace text in the marked files, or this one, asking at each match.",
  ({ query, replacement, all }) => actions().replaceAcross(query, replacement, all),
  { query: arg.string("Replace").min(1), replacement: arg.string("With"), all: z.boolean().optional() },
);

inTree("select", "Open the file at the point, or fold or unfold the folder.", () => {
  const tree = actions().tree();
  return tree.entry.folder ? tree.toggle(tree.entry) : actions().visit();
});
inTree("fold", "Fold this folder, or go to the one above.", () => actions().tree().fold());
inTree("unfold", "Unfold this folder, or go to the next entry.", () => actions().tree().unfold());
inTree("rename-file", "Type a new name over this entry's.", ({ name, force }) => actions().rename(name, force), naming);
inTree("delete-file", "Move this entry to the trash.", ({ force }) => actions().removeEntry(force), force);

defineCommand({
  name: "filer",
  doc: "Show the tree of this project's files at the side, or hide it.",
  args: { directory: arg.directory("Folder").optional() },
  run: ({ directory }) => actions().toggleTree(directory),
});

defineCommand({
  name: "find-file-directory",
  doc: "List this buffer's folder, with the point on its file.",
  run: async () => {
    const buffer = currentBuffer();
    if (isTextBuffer(buffer) && buffer.file) actions().reveal(buffer.file);
    else await run("find-file", currentDirectory());
  },
});

defineCommand({
  name: "make-directory",
  doc: "Make a folder, and any that are missing above it.",
  args: {
    directory: defineArg(arg.newFile(), {
      type: "new folder",
      label: "Make folder",
      ask: () => promptForFile("Make folder", { expect: "new" }),
    }),
  },
  run: ({ directory }) => actions().makeDirectory(directory),
});

defineCommand({
  name: "quit-pane",
  doc: "Close this listing or output. Its pane goes too, unless it is the only one.",
  run: async () => {
    const pane = currentPane();
    const { buffer } = pane;
    if (currentWindow().workspace.panes.some((other) => other !== pane && !other.panel)) deletePane(pane);
    if (isTextBuffer(buffer) && buffer.temporary && buffer.readOnly) await deleteBuffer(buffer);
    else if (currentPane() === pane) showBuffer(spareBuffer());
  },
});
