import {
  type Buffer,
  currentBuffer,
  defineMode,
  defineSetting,
  defineStatusSection,
  hooks,
  isTextBuffer,
  listShells,
  modes,
  onClick,
  shellHooks,
  type TextBuffer,
  textHooks,
  valueWithin,
  z,
} from "keel/core";
import { completionSources } from "../../editor/editing/index";
import { formatHooks } from "../format/index";
import { ask, refactor, workspace } from "./commands";
import type { LanguageServer } from "./servers";
import { documents, tallies } from "./state";

export type { LanguageServer } from "./servers";
export { bufferSymbolSource, type CodeSymbol, projectSymbolSource } from "./symbols";

declare module "keel/core" {
  interface FeatureSettings {
    languageServer: LanguageServer | "auto" | false | readonly (LanguageServer | "auto")[];
    languageServerTimeout: number;
    completeAsYouType: boolean;
    inlayHints: boolean;
  }
}

const server = z.strictObject({
  command: z.array(z.string()).min(1),
  initializationOptions: z.unknown().optional(),
  settings: z.record(z.string(), z.unknown()).optional(),
  env: z.record(z.string(), z.string()).optional(),
  runsProjectCode: z.boolean().optional(),
  countsCodePoints: z.boolean().optional(),
});

defineSetting({
  name: "languageServer",
  doc: "The language server of a mode's buffers: its command and options, false, or auto for the usual one. A list gives several.",
  schema: z.union([z.literal(["auto", false]), server, z.array(z.union([z.literal("auto"), server]))]),
  default: "auto",
});
defineSetting({
  name: "languageServerTimeout",
  doc: "The seconds that a language server may take to answer.",
  schema: z.number().positive(),
  default: 30,
});
defineSetting({
  name: "completeAsYouType",
  doc: "Whether a language server's completions are offered while you type.",
  schema: z.boolean(),
  default: true,
});
defineSetting({
  name: "inlayHints",
  doc: "Whether a language server's types and parameter names are shown within the text.",
  schema: z.boolean(),
  default: true,
});

const mode = "lsp-mode";
const completion = (): typeof import("./completion") => require("./completion");
/** A script starts a server only by asking it something. */
const isWatched = (): boolean => listShells().length > 0;

defineMode<TextBuffer>({
  name: mode,
  doc: "Completion, errors and refactoring from a language server.",
  kind: "text-buffer",
  label: (buffer) =>
    (documents.get(buffer) ?? [])
      .map(({ client }) => client.name + { starting: "…", ready: "", ended: " (ended)" }[client.state])
      .join(" + "),
  enable: (buffer) => () => documents.has(buffer) && workspace().detach(buffer),
});

hooks.modeEnabled.on("language server", async (name, buffer) => {
  if (!modes.find(name)?.major || !isTextBuffer(buffer)) return;
  if (documents.has(buffer)) workspace().detach(buffer);
  const { candidatesFor } = buffer.file ? (require("./servers") as typeof import("./servers")) : {};
  await (candidatesFor?.(buffer).length ? buffer.enableMode(mode) : buffer.disableMode(mode));
});

function startFor(buffer: Buffer): void {
  if (!isTextBuffer(buffer) || !buffer.hasMode(mode)) return;
  // The text is drawn first, and a buffer that is only passed through starts nothing.
  setTimeout(
    () => isWatched() && currentBuffer() === buffer && buffer.hasMode(mode) && workspace().shown(buffer),
    150,
  ).unref();
}

hooks.bufferShown.on("start its language server", startFor);
// A file that is named on the command line is shown before there is a window.
shellHooks.opened.on("start the language server", () => startFor(currentBuffer()));

textHooks.afterSelfInsert.on("language server", (buffer, text) => {
  if (buffer.hasMode(mode) && isWatched()) completion().afterTyping(buffer, text);
});

completionSources.on("language server", (buffer, position) =>
  buffer.hasMode(mode) ? completion().completions(buffer, position) : undefined,
);

formatHooks.fallback.on("language server", async (buffer) => {
  if (!buffer.hasMode(mode) || workspace().attachQuietly(buffer, true).length === 0) return undefined;
  // Saving must not wait long for a server that is still starting.
  return valueWithin(
    ask().askFirst(buffer, "documentFormattingProvider", async () => refactor().formatted),
    5000,
  );
});

defineStatusSection({
  name: "diagnostics",
  order: 68,
  css: ".status-diagnostics { flex: none } .status-diagnostics span + span { margin-left: 8px }",
  render: (buffer) => {
    const [errors = 0, warnings = 0] = (isTextBuffer(buffer) && tallies.get(buffer)) || [];
    return (
      errors + warnings > 0 && (
        <button type="button" title="Errors and warnings" {...onClick(["lsp-document-diagnostics"])}>
          {errors > 0 && <span style="color: var(--error)">✕ {errors}</span>}
          {warnings > 0 && <span style="color: var(--warning)">⚠ {warnings}</span>}
        </button>
      )
    );
  },
});
