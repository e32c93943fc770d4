import { existsSync } from "node:fs";
import {
  type Action,
  createWebBuffer,
  currentBuffer,
  defineArg,
  defineCommand,
  defineKeys,
  hooks,
  isWebBuffer,
  listWindows,
  type OpenOptions,
  openUrl,
  promptOne,
  type Source,
  setting,
  UserError,
  z,
} from "keel";
import { type Guess, guessUrls } from "./guess";

export function toUrl(input: string): string {
  const engines = listWindows().length > 0 ? currentBuffer().setting("searchEngines") : setting("searchEngines");
  const [guess] = guessUrls(input, engines);
  if (!guess) throw new UserError("Type an address or something to search for");
  return guess.url;
}

const actions: Action<Guess>[] = (
  [
    ["Open in a new buffer", { where: "new" }],
    ["Open in the background", { where: "background" }],
    ["Open in a nosave buffer", { where: "new", nosave: true }],
  ] satisfies [string, OpenOptions][]
).map(([name, options]) => ({ name, run: (guesses) => Promise.all(guesses.map(({ url }) => openUrl(url, options))) }));

function urlArg(label: string, prefill: boolean): z.ZodType<string> {
  const ask = async (): Promise<string> => {
    const buffer = currentBuffer();
    const typed: Source<Guess> = {
      name: "New URL or search",
      search: (input) => guessUrls(input, buffer.setting("searchEngines")),
      columns: [
        { name: "URL", text: ({ url }) => url, width: 3 },
        { name: "", text: ({ meaning }) => meaning, searched: false },
      ],
      actions,
    };
    const input = prefill && isWebBuffer(buffer) && buffer.url !== buffer.setting("newBufferUrl") ? buffer.url : "";
    const raw = (url: string): Guess => ({ url, meaning: "" });
    return (await promptOne({ label, sources: [typed], input, selectInput: true, raw, history: "urls" })).url;
  };
  return defineArg(z.string(), { type: "url", label, ask });
}

const commands: [name: string, label: string, doc: string, options: OpenOptions][] = [
  ["set-url", "Open", "Load an address or a search here.", { where: "here" }],
  ["set-url-new-buffer", "Open in new buffer", "Load an address or a search in a new buffer.", { where: "new" }],
  [
    "set-url-new-nosave-buffer",
    "Open in nosave buffer",
    "Load an address or a search in a new buffer that keeps nothing.",
    { where: "new", nosave: true },
  ],
];

for (const [name, label, doc, options] of commands) {
  defineCommand({
    name,
    doc,
    args: { url: urlArg(label, options.where === "here") },
    run: async ({ url }) => void (await openUrl(toUrl(url), options)),
  });
}

defineKeys("base-mode", {
  default: { "C-l": "set-url" },
  "cua emacs": { "M-l": "set-url-new-buffer" },
  "cua vi-normal": { "C-M-l": "set-url-new-nosave-buffer" },
  "vi-normal": { o: "set-url", O: "set-url-new-buffer", "g o": "set-url-new-nosave-buffer" },
});

// Whatever names no file, and reads as an address. The editor takes the rest.
hooks.openArgument.on("URLs", (argument) => {
  const [guess] = existsSync(argument) ? [] : guessUrls(argument, setting("searchEngines"));
  if (guess?.meaning !== "Open" || (guess.url.startsWith("file:") && !argument.startsWith("file:"))) return undefined;
  // These are top-level domains too, but `keel notes.md` means a new file.
  const isSource = /^[^/]+\.(md|py|rs|sh|pl|pm|cc|ml|mk|am|ac|tf|zip)(:\d+){0,2}$/.test(argument);
  return isSource ? undefined : createWebBuffer({ url: guess.url });
});
