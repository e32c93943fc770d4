import {
  type Action,
  currentBuffer,
  defineArg,
  defineCommand,
  defineKeys,
  isDirectory,
  isWebBuffer,
  type OpenOptions,
  openUrl,
  prompt,
  run,
  type Source,
  UserError,
  z,
} from "keel/core";
import { type Guess, guessUrls } from "./guess";
import { listSearchEngines, type Suggestion, typedSource, urlSourcesFor } from "./suggestions";

function bestGuess(input: string): Guess {
  const [guess] = guessUrls(input, listSearchEngines());
  if (!guess) throw new UserError("Type an address or something to search for");
  return guess;
}

export function toUrl(input: string): string {
  return bestGuess(input).url;
}

function isShownAsPage(path: string): boolean {
  const isPage = /^(text\/html|application\/(pdf|xhtml)|image\/|audio\/|video\/)/.test(Bun.file(path).type);
  return isPage && !isDirectory(path);
}

/** Opens addresses, paths or searches: the first as `options` say, the others in the background. */
export async function openUrls(inputs: readonly string[], options: OpenOptions = {}): Promise<void> {
  const opening = inputs.map(bestGuess).map(({ url, path }, index) => {
    if (path && !isShownAsPage(path)) return run("find-file", path);
    return openUrl(url, index === 0 ? options : { ...options, where: "background" });
  });
  await Promise.all(opening);
}

const inputOf = ({ url, path }: Suggestion): string => path ?? url;

const actions: Action<Suggestion>[] = (
  [
    ["Open in a new buffer", { where: "new" }],
    ["Open in the background", { where: "background" }],
    ["Open in a nosave buffer", { where: "new", nosave: true }],
  ] satisfies [string, OpenOptions][]
).map(([name, options]) => ({ name, run: (chosen) => openUrls(chosen.map(inputOf), options) }));

async function askForUrls(label: string, { where, nosave }: OpenOptions): Promise<string[]> {
  const buffer = currentBuffer();
  const prefill = where === "here" && isWebBuffer(buffer) && buffer.url !== buffer.setting("newBufferUrl");
  const input = prefill ? buffer.url : "";
  // Until the present URL is edited, it says nothing of where the user wants to go.
  const query = (typed: string): string => (typed === input ? "" : typed);
  const offer = ({ search, ...source }: Source<Suggestion>): Source<Suggestion> => ({
    complete: inputOf,
    ...source,
    search: search && ((typed, signal) => search(query(typed), signal)),
    highlight: (typed) => source.highlight?.(query(typed)) ?? query(typed),
    actions: [...actions, ...(source.actions ?? [])],
  });
  // What was typed comes first and is there at once, so Return neither takes a suggestion nor waits for one.
  const sources = [{ ...typedSource(buffer), complete: inputOf, actions }, ...urlSourcesFor(buffer).map(offer)];
  const history = nosave ? false : "urls";
  const chosen = await prompt({ label, sources, input, selectInput: true, raw: (url) => ({ url }), history });
  return chosen.map(inputOf);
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
    args: {
      url: defineArg(z.union([z.string(), z.array(z.string())]), {
        type: "url",
        label,
        ask: () => askForUrls(label, options),
      }),
    },
    run: ({ url }) => openUrls([url].flat(), options),
  });
}

defineKeys("base-mode", {
  default: { "C-l": "set-url" },
  "cua emacs": { "M-l": "set-url-new-buffer" },
  "cua vi-normal": { "C-M-l": "set-url-new-nosave-buffer" },
  "vi-normal": { o: "set-url", O: "set-url-new-buffer", "g o": "set-url-new-nosave-buffer" },
});
