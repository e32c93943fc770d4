import {
  arg,
  configure,
  createWebBuffer,
  currentPrompt,
  currentWebBuffer,
  defineCommand,
  defineMode,
  defineSetting,
  detached,
  echo,
  holdKeys,
  ignore,
  reportError,
  schemeOf,
  showBuffer,
  UserError,
  type WebBuffer,
  webHooks,
  z,
} from "keel/core";
import { clipboardRing } from "../../workbench/clipboard/index";
import { type Hint, hintHooks } from "./hooks";
import type { PickOptions } from "./pick";

declare module "keel/core" {
  interface FeatureSettings {
    hintAlphabet: string;
  }
}

defineSetting({
  name: "hintAlphabet",
  doc: "The letters that hint labels are made of, the easiest first.",
  schema: z
    .string()
    .refine(
      (letters) => new Set(letters).size > 1 && new Set(letters).size === [...letters].length,
      "Needs two or more letters, each once",
    ),
  default: "asdfghjkl",
});

const picking = (): typeof import("./pick") => require("./pick");
const targets = (): typeof import("./targets") => require("./targets");

// The first labels must not wait for the page's code to be compiled, and neither must the first page.
webHooks.loaded.once(() => void setTimeout(() => targets().page.source().then(picking, ignore), 300).unref());

/** Labels elements of the current page, and resolves to those that the user picks. Throws `Cancelled`. */
export function pickHints(options: PickOptions): Promise<Hint[]> {
  return picking().pick(options);
}

/** Labels the page's links, and resolves to those that the user picks. */
export function pickLinks(label: string, text?: string): Promise<Hint[]> {
  return pickHints({ label, text, kind: "link", multiple: true });
}

defineMode({
  name: "hint-mode",
  doc: "Follow links and press buttons by typing their labels.",
  kind: "web-buffer",
  label: false,
  keys: {
    cua: {
      "C-j": "follow-hint",
      "C-J": "follow-hint-new-buffer",
      "C-u C-j": "follow-hint-new-buffer-focus",
      "C-u C-M-j": "follow-hint-nosave-buffer",
      "C-M-j": "follow-hint-nosave-buffer-focus",
      "M-c h": "copy-hint-url",
    },
    emacs: {
      "M-g M-g": "follow-hint",
      "C-u M-g M-g | C-u M-g g": "follow-hint-new-buffer",
      "M-g g": "follow-hint-new-buffer-focus",
      "C-M-g g": "follow-hint-nosave-buffer",
      "C-M-g C-M-g": "follow-hint-nosave-buffer-focus",
      "C-x C-w": "copy-hint-url",
    },
    "vi-normal": {
      f: "follow-hint",
      "; f": "follow-hint-new-buffer",
      F: "follow-hint-new-buffer-focus",
      "g f": "follow-hint-nosave-buffer",
      "g F": "follow-hint-nosave-buffer-focus",
      "y f | ; y": "copy-hint-url",
    },
  },
});

configure("web-buffer", { defaultModes: (modes) => [...modes, "hint-mode"] });

defineMode({
  name: "hint-prompt-buffer-mode",
  doc: "The keys of the prompt in which a label, or an element's text, is typed.",
  kind: "prompt-buffer",
  label: false,
  keys: {
    "default vi-insert": { "M-i": "toggle-hints-transparency", "C-l": "scroll-to-hint" },
    "vi-insert": { "escape | C-[": "quit-prompt-buffer" },
    "cua emacs vi-insert": { tab: "next-suggestion", "shift-tab": "previous-suggestion" },
  },
  unboundKey: (key, prompt) => picking().sessions.get(prompt)?.typeKey(key) ?? false,
});

const session = () => picking().sessions.get(currentPrompt() ?? {});
const byText = { text: arg.string("Text").optional() };

defineCommand({
  name: "toggle-hints-transparency",
  doc: "Fade the labels, to read what is under them, or bring them back.",
  mode: "hint-prompt-buffer-mode",
  run: () => {
    const open = session();
    if (open) open.faded = !open.faded;
  },
});

defineCommand({
  name: "scroll-to-hint",
  doc: "Scroll the highlighted element to the middle of the view.",
  mode: "hint-prompt-buffer-mode",
  run: () => session()?.centre(),
});

defineCommand({
  name: "follow-hint",
  doc: "Label what can be clicked, and click the one whose label or text is typed.",
  mode: "hint-mode",
  args: { ...byText, role: arg.string("Role").optional() },
  run: async ({ text, role }) => {
    const buffer = currentWebBuffer();
    const [target] = await picking().pick({ label: "Follow", text, role });
    if (!target) return;
    hintHooks.followed.emit(target, buffer);
    await holdKeys(text === undefined ? targets().activate(target) : targets().activateAndWait(target, buffer), 3000);
  },
});

async function openLinks(links: Hint[], show: boolean, nosave: boolean): Promise<WebBuffer[]> {
  const opener = currentWebBuffer();
  const refused = links.find(({ url }) => !/^https?:/.test(url) && !schemeOf(url));
  if (refused) throw new UserError(`A buffer cannot show ${refused.url.slice(0, 80)}`);
  const buffers = links.map(({ url, text }) =>
    createWebBuffer({ url, title: text, opener, nosave: nosave || undefined }),
  );
  for (const buffer of buffers) detached(() => buffer.load(buffer.url)).catch(reportError);
  if (show && buffers[0]) showBuffer(buffers[0]);
  else echo(`Opened ${links.length === 1 ? links[0]?.url : `${links.length} links`} in the background`);
  await Promise.all(buffers.map((buffer) => buffer.loaded().catch(ignore)));
  return buffers;
}

for (const [name, label, doc] of [
  ["follow-hint-new-buffer", "Open in the background", "Pick links and open them in the background."],
  ["follow-hint-new-buffer-focus", "Open", "Pick links, open them in new buffers, and show the first."],
  [
    "follow-hint-nosave-buffer",
    "Open nosave in the background",
    "Pick links and open them in nosave buffers, in the background.",
  ],
  ["follow-hint-nosave-buffer-focus", "Open nosave", "Pick links, open them in nosave buffers, and show the first."],
] as const) {
  defineCommand({
    name,
    doc,
    mode: "hint-mode",
    args: byText,
    run: async ({ text }) => openLinks(await pickLinks(label, text), name.endsWith("focus"), name.includes("nosave")),
  });
}

defineCommand({
  name: "copy-hint-url",
  doc: "Pick links and copy their addresses, one on each line.",
  mode: "hint-mode",
  args: byText,
  run: async ({ text }) => {
    const urls = (await pickLinks("Copy address", text)).map(({ url }) => url);
    await clipboardRing.copy(urls.join("\n"));
    echo(`Copied ${urls.length === 1 ? urls[0] : `${urls.length} addresses`}`);
  },
});

export { type Hint, hintHooks };
