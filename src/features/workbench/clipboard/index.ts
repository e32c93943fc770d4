import {
  arg,
  currentBuffer,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  definePageModule,
  echo,
  ignore,
  onPageMessage,
  promptOne,
  type Remote,
  typeInPage,
  UserError,
  z,
} from "keel/core";
import type { ClipboardPage } from "./protocol";
import { clipboardRing } from "./ring";

export { clipboardRing, markSecret } from "./ring";

const page = definePageModule<ClipboardPage>(new URL("./clipboard.page.ts", import.meta.url));
const focusedPage = async (): Promise<Remote<ClipboardPage>> => page.in(await currentWebBuffer().focusedDocument());

async function typeAndRemember(name: string): Promise<string> {
  await typeInPage(name);
  return clipboardRing.read();
}

async function copyText(text: string, what: string): Promise<string> {
  if (!text) throw new UserError(`There is no ${what} to copy`);
  await clipboardRing.copy(text);
  echo(`Copied ${text}`);
  return text;
}

onPageMessage("keel:copied", z.null(), (_, buffer) => buffer === currentBuffer() && clipboardRing.read().catch(ignore));

defineCommand({
  name: "copy",
  doc: "Copy the page's selection to the clipboard and its ring.",
  mode: "document-mode",
  run: async () => {
    const buffer = currentWebBuffer();
    const text = await typeAndRemember("C-c");
    await buffer.disableMode("visual-mode");
    return text;
  },
});

defineCommand({
  name: "cut",
  doc: "Move the field's selection to the clipboard and its ring. In vi, with nothing selected, move the line.",
  mode: "document-mode",
  run: async () => {
    const { editing, keyscheme } = currentWebBuffer();
    if (editing && keyscheme === "vi-normal" && !(await (await focusedPage()).hasSelection()))
      await typeInPage("home shift-end");
    return typeAndRemember("C-x");
  },
});

defineCommand({
  name: "paste",
  doc: "Insert what the clipboard holds into the focused field.",
  mode: "document-mode",
  run: async () => void (await typeAndRemember("C-v")),
});

defineCommand({
  name: "select-all",
  doc: "Select everything in the focused field, or else in the page.",
  mode: "document-mode",
  run: () => typeInPage("C-a"),
});

async function pickEntry(): Promise<string> {
  await clipboardRing.read();
  if (clipboardRing.entries.length === 0) throw new UserError("Nothing has been copied yet");
  return promptOne({ label: "Paste", history: false, sources: [{ name: "Copied", items: clipboardRing.entries }] });
}

defineCommand({
  name: "paste-from-clipboard-ring",
  doc: "Pick one of the texts that were copied, and insert it into the focused field.",
  mode: "document-mode",
  args: { text: arg.string("Text").optional() },
  run: async ({ text }) => {
    const buffer = currentWebBuffer();
    const key = { name: "text", text: text ?? (await pickEntry()) };
    await buffer.handleKey(key);
  },
});

defineCommand({
  name: "copy-url",
  doc: "Copy this buffer's URL or path.",
  run: () => copyText(currentBuffer().location, "address"),
});

defineCommand({
  name: "copy-title",
  doc: "Copy this buffer's title.",
  run: () => copyText(currentBuffer().title, "title"),
});

defineCommand({
  name: "copy-placeholder",
  doc: "Copy the example text that the focused field shows while it is empty.",
  mode: "document-mode",
  run: async () => copyText(z.string().parse(await (await focusedPage()).placeholder()), "placeholder"),
});

defineKeys("document-mode", {
  cua: { "C-c": "copy", "C-x": "cut", "C-v": "paste", "M-v": "paste-from-clipboard-ring", "C-a": "select-all" },
  emacs: { "M-w": "copy", "C-w": "cut", "C-y": "paste", "M-y": "paste-from-clipboard-ring", "C-x h": "select-all" },
  "vi-normal": { "y y": "copy", p: "paste", P: "paste-from-clipboard-ring", "y u": "copy-url", "y t": "copy-title" },
});

defineKeys("base-mode", {
  cua: { "M-c l": "copy-url", "M-c t": "copy-title" },
  emacs: { "C-M-l": "copy-url", "C-M-t": "copy-title" },
});
