// From pages to text: an article as Markdown, and selections captured in a notes file.

import {
  abbreviatePath,
  arg,
  type Bindings,
  Cancelled,
  confirm,
  currentBuffer,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  defineSetting,
  holdKeys,
  run,
  UserError,
  z,
} from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    notesFile: string;
  }
}

defineSetting({
  name: "notesFile",
  doc: "The Markdown file that capture-selection adds to. Empty for notes.md in the profile.",
  schema: z.string(),
  default: "",
});

const notes = (): typeof import("./notes") => require("./notes");

defineCommand({
  name: "page-to-markdown",
  doc: "Open this page's article as Markdown in a text buffer.",
  mode: "document-mode",
  run: () => holdKeys((require("./read") as typeof import("./read")).openArticle(currentWebBuffer()), 3000),
});

defineCommand({
  name: "capture-selection",
  doc: "Add the selection, with a link to where it is, to the notes file. With no selection, add the link alone.",
  args: { file: arg.file("Notes file").optional() },
  run: async ({ file }, { interactive }) => {
    const buffer = currentBuffer();
    const path = file ?? notes().notesPath(buffer);
    if (buffer.nosave && !file) {
      if (!interactive) throw new UserError("This buffer is nosave; name a file to capture from it all the same");
      if (!(await confirm(`This buffer is nosave. Write to ${abbreviatePath(path)}?`))) throw new Cancelled();
    }
    await notes().capture(buffer, path);
  },
});

defineCommand({
  name: "open-notes",
  doc: "Open the notes file.",
  run: () => run("find-file", notes().notesPath(currentBuffer())),
});

const under = (prefix: string): Bindings => ({ [`${prefix} n`]: "capture-selection", [`${prefix} N`]: "open-notes" });

defineKeys("base-mode", { cua: under("C-k"), emacs: under("C-c"), "vi-normal": under("\\") });
defineKeys("document-mode", {
  cua: { "C-k a": "page-to-markdown" },
  emacs: { "C-c a": "page-to-markdown" },
  "vi-normal": { "\\ a": "page-to-markdown" },
});
