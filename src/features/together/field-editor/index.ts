// A page's text field, edited in a text buffer beside the page.

import {
  Cancelled,
  confirm,
  currentTextBuffer,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  defineMode,
  defineSetting,
  echo,
  type TextBuffer,
  z,
} from "keel/core";
import { saveBuffer } from "../../workbench/files/index";

declare module "keel/core" {
  interface FeatureSettings {
    fieldBufferModes: string[];
  }
}

defineSetting({
  name: "fieldBufferModes",
  doc: "The modes of a text buffer in which a page's field is edited.",
  schema: z.array(z.string()),
  default: ["markdown-mode"],
});

const linking = (): typeof import("./link") => require("./link");
const labels = { written: "field", altered: "field differs", gone: "field gone" };
const mode = "field-buffer-mode";

defineMode<TextBuffer>({
  name: mode,
  doc: "The keys of a buffer whose text goes to a page's field as it is typed.",
  kind: "text-buffer",
  label: (buffer) => labels[linking().stateOf(buffer)],
  keys: {
    "cua emacs vi-normal vi-insert": { "C-return": "finish-editing" },
    cua: { "C-e": "finish-editing", "C-k q": "revert-field" },
    emacs: { "C-c C-c | C-c '": "finish-editing", "C-c C-k": "revert-field" },
    "vi-normal": { "Z Z": "finish-editing", "Z Q": "revert-field" },
  },
});

defineCommand({
  name: "edit-field",
  doc: "Edit the focused field in a text buffer beside the page. The field follows as you type.",
  mode: "document-mode",
  run: () => linking().editField(currentWebBuffer()),
});

defineCommand({
  name: "finish-editing",
  doc: "Close this buffer and go back to its field, once that has the text.",
  mode,
  run: async () => {
    const link = linking().linkOf(currentTextBuffer());
    await link.flush();
    await link.close();
  },
});

defineCommand({
  name: "save-current-buffer",
  doc: "Make sure that the field has this text.",
  mode,
  run: async () => {
    const buffer = currentTextBuffer();
    if (buffer.file || linking().stateOf(buffer) === "gone") return saveBuffer(buffer);
    await linking().linkOf(buffer).flush();
    buffer.markSaved();
    echo("The field has this text");
  },
});

defineCommand({
  name: "revert-field",
  doc: "Give the field back the text that it had, and close this buffer.",
  mode,
  run: async (_, { interactive }) => {
    const link = linking().linkOf(currentTextBuffer());
    const { buffer, field } = link;
    if (interactive && buffer.text !== field.text && !(await confirm("Give up these edits?"))) throw new Cancelled();
    buffer.replace(0, buffer.length, field.text);
    if (link.state !== "gone") await link.flush();
    await link.close();
  },
});

defineKeys("document-mode", {
  "cua vi-insert": { "C-e": "edit-field" },
  emacs: { "C-c '": "edit-field" },
  "vi-normal": { "\\ e": "edit-field" },
});
