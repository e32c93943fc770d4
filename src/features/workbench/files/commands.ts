import { basename, join } from "node:path";
import {
  arg,
  type Buffer,
  confirm,
  currentTextBuffer,
  defineCommand,
  echo,
  focusPane,
  holdKeys,
  isDirectory,
  isTextBuffer,
  neighbourPane,
  showBuffer,
  UserError,
} from "keel/core";
import { offerToSave, reverting, saveBuffer, visitFile, visitPath } from "./api";
import { unsavedBuffers } from "./state";

const place = { line: arg.number("Line").int().optional(), column: arg.number("Column").int().optional() };

/** The point is placed last, as showing a buffer may give it the pane's own. */
async function open(file: string, show: (buffer: Buffer) => unknown, line?: number, column?: number): Promise<void> {
  show(await holdKeys(visitPath(file, line, column)));
  if (line !== undefined) await visitPath(file, line, column);
}

defineCommand({
  name: "find-file",
  doc: "Open a file, new or existing, or a folder. Lines and columns count from 1.",
  args: { file: arg.file("Find file"), ...place },
  run: ({ file, line, column }) => open(file, showBuffer, line, column),
});

defineCommand({
  name: "find-file-next-pane",
  doc: "Open a file in the next pane, which is made if need be.",
  args: { file: arg.file("Find file in next pane"), ...place },
  run: ({ file, line, column }) => open(file, (buffer) => focusPane(neighbourPane(buffer)), line, column),
});

defineCommand({
  name: "read-file",
  doc: "Open a file, locked against edits.",
  args: { file: arg.existingFile("Read file") },
  run: async ({ file }) => {
    const buffer = await visitFile(file);
    buffer.readOnly = true;
    showBuffer(buffer);
  },
});

defineCommand({
  name: "insert-file",
  doc: "Insert a file's text at the point.",
  mode: "editor-mode",
  args: { file: arg.existingFile("Insert file") },
  run: async ({ file }) => {
    const { readContents } = await import("./read");
    const { text, stamp } = readContents(file);
    if (!stamp) throw new UserError(`No such file: ${file}`);
    currentTextBuffer().insert(text);
  },
});

defineCommand({
  name: "save-current-buffer",
  doc: "Write this buffer to its file.",
  mode: "editor-mode",
  args: { force: arg.boolean("Overwrite changes on disk").optional() },
  run: ({ force }) => saveBuffer(currentTextBuffer(), { force }),
});

defineCommand({
  name: "write-file",
  doc: "Save this buffer under another name, which it keeps.",
  mode: "editor-mode",
  args: { file: arg.file("Save as") },
  run: ({ file }) => {
    const buffer = currentTextBuffer();
    const target = isDirectory(file) ? join(file, basename(buffer.name)) : file;
    return saveBuffer(buffer, { file: target });
  },
});

defineCommand({
  name: "save-some-buffers",
  doc: "Offer to save each buffer that has unsaved edits.",
  args: { buffers: arg.buffers("Save").optional() },
  run: async ({ buffers }) => {
    const unsaved = buffers?.filter(isTextBuffer) ?? unsavedBuffers();
    if (unsaved.length === 0) echo("Nothing needs saving");
    await offerToSave(unsaved);
  },
});

defineCommand({
  name: "reload-current-buffer",
  doc: "Read this buffer's file again. Undo brings back what it held.",
  mode: "editor-mode",
  args: { force: arg.boolean("Lose unsaved edits").optional() },
  run: async ({ force }) => {
    const buffer = currentTextBuffer();
    if (buffer.file && buffer.modified && !force && !(await confirm(`Lose the edits to ${buffer.name}?`))) return;
    reverting().revert(buffer);
    echo(`Reloaded ${buffer.location}`);
  },
});

defineCommand({
  name: "toggle-read-only",
  doc: "Lock this buffer against edits, or unlock it.",
  mode: "editor-mode",
  run: () => {
    const buffer = currentTextBuffer();
    buffer.readOnly = !buffer.readOnly;
    echo(`${buffer.name} is ${buffer.readOnly ? "read-only" : "editable"}`);
  },
});
