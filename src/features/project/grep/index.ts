import {
  arg,
  currentBuffer,
  currentTextBuffer,
  defineArg,
  defineCommand,
  defineKeys,
  defineMode,
  defineSetting,
  holdKeys,
  isTextBuffer,
  promptForString,
  run,
  type TextBuffer,
  z,
} from "keel/core";
import { projectRoot } from "../project/index";

declare module "keel/core" {
  interface FeatureSettings {
    grepLimit: number;
    grepArguments: string[];
  }
}

defineSetting({
  name: "grepLimit",
  doc: "The number of lines at which a search of files stops.",
  schema: z.int().min(1),
  default: 10_000,
});
defineSetting({
  name: "grepArguments",
  doc: 'More flags for ripgrep, such as "--no-ignore" or "--glob=!*.lock".',
  schema: z.array(z.string()),
  default: [],
});

const search = (): typeof import("./search") => require("./search");

/** The selection, if it is part of one line, as a pattern. */
function selectedPattern(): string {
  const buffer = currentBuffer();
  if (!isTextBuffer(buffer)) return "";
  const { from, to } = buffer.state.selection.main;
  const text = to - from < 200 ? buffer.state.sliceDoc(from, to) : "";
  return text.includes("\n") ? "" : text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

const pattern = defineArg(z.string().min(1), {
  type: "string",
  label: "Search files for",
  ask: () => promptForString("Search files for", { input: selectedPattern(), selectInput: true }),
});

defineMode<TextBuffer>({
  name: "grep-mode",
  doc: "The lines that a search found. Editing one edits its file, and saving saves those files.",
  kind: "text-buffer",
  major: true,
  parent: "peek-mode",
  label: (buffer) => (search().searches.get(buffer)?.stop ? "grep: searching" : "grep"),
  keys: { "cua emacs vi-normal": { "C-g": "grep-cancel", f5: "grep-again" }, cua: { escape: "grep-cancel" } },
});

defineCommand({
  name: "grep",
  doc: "Search the files under a folder for a regular expression. The results can be edited.",
  args: { pattern, directory: arg.directory("In folder") },
  run: ({ pattern, directory }) => search().grep(pattern, directory),
});

defineCommand({
  name: "project-grep",
  doc: "Search this project's files for a regular expression. The results can be edited.",
  args: { pattern, project: arg.directory("Project").optional() },
  run: ({ pattern, project }) => search().grep(pattern, projectRoot(project)),
});

defineCommand({
  name: "grep-cancel",
  doc: "Stop the search and keep what it has found; once it has ended, close the results.",
  mode: "grep-mode",
  run: () => {
    const stop = search().searches.get(currentTextBuffer())?.stop;
    return stop ? stop() : run("peek-source-quit");
  },
});

defineCommand({
  name: "grep-again",
  doc: "Repeat this search.",
  mode: "grep-mode",
  run: async () => {
    const last = search().searches.get(currentTextBuffer());
    await run("peek-source-quit");
    return last && search().grep(last.pattern, last.directory);
  },
});

defineCommand({
  name: "save-current-buffer",
  doc: "Save the files whose lines were edited in these results.",
  mode: "grep-mode",
  run: () => holdKeys((require("./write-back") as typeof import("./write-back")).saveEdited(currentTextBuffer())),
});

defineKeys("base-mode", {
  cua: { "C-F | C-k p g": "project-grep" },
  emacs: { "C-x p g": "project-grep" },
  "vi-normal": { "\\ p g": "project-grep" },
});
