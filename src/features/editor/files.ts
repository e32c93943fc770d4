import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import {
  arg,
  confirm,
  createTextBuffer,
  currentTextBuffer,
  defineCommand,
  echo,
  expandPath,
  focusPane,
  holdKeys,
  hooks,
  isTextBuffer,
  listBuffers,
  neighbourPane,
  promptForFile,
  showBuffer,
  type TextBuffer,
  textHooks,
  UserError,
  writeFileSafely,
} from "keel";

/** The buffer of a file, which is read if no buffer has it yet. It is not shown. */
export async function visitFile(file: string): Promise<TextBuffer> {
  const open = listBuffers()
    .filter(isTextBuffer)
    .find((buffer) => buffer.file === file);
  if (open) return open;
  const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  const text = bytes.toString();
  if (!Buffer.from(text).equals(bytes)) throw new UserError(`${file} is not UTF-8`);
  const buffer = createTextBuffer({ name: basename(file), file, text });
  await textHooks.findFile.run(buffer);
  return buffer;
}

hooks.openArgument.on("files", (argument) => visitFile(expandPath(argument)));

defineCommand({
  name: "find-file",
  doc: "Open a file, new or existing, in a text buffer.",
  args: { file: arg.file("Find file") },
  run: async ({ file }) => void showBuffer(await holdKeys(visitFile(file))),
});

defineCommand({
  name: "find-file-next-pane",
  doc: "Open a file in the next pane, which is made if need be.",
  args: { file: arg.file("Find file in next pane") },
  run: async ({ file }) => focusPane(neighbourPane(await holdKeys(visitFile(file)))),
});

defineCommand({
  name: "save-current-buffer",
  doc: "Write this buffer to its file.",
  mode: "editor-mode",
  run: async () => {
    const buffer = currentTextBuffer();
    buffer.file ??= await promptForFile("Save as", { expect: "new" });
    await textHooks.beforeSave.run(buffer);
    writeFileSafely(buffer.file, buffer.text);
    buffer.markSaved();
    echo(`Saved ${buffer.location}`);
    await textHooks.afterSave.run(buffer);
  },
});

const isUnsaved = (buffer: TextBuffer): boolean => buffer.modified && !buffer.temporary;
const mayLose = (names: string): Promise<boolean> => confirm(`Lose the changes to ${names}?`).catch(() => false);

hooks.mayDeleteBuffer.on(
  "unsaved changes",
  (buffer) => !isTextBuffer(buffer) || !isUnsaved(buffer) || mayLose(buffer.name),
);

hooks.mayQuit.on("unsaved changes", () => {
  const unsaved = listBuffers().filter(isTextBuffer).filter(isUnsaved);
  return unsaved.length === 0 || mayLose(unsaved.map(({ name }) => name).join(", "));
});
