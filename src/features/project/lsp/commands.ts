import {
  type ArgSchemas,
  type Args,
  arg,
  currentTextBuffer,
  defineCommand,
  defineKeys,
  echo,
  promptOne,
  type Source,
  type TextBuffer,
  UserError,
} from "keel/core";
import { formatBuffer } from "../format/index";
import { visitPlace } from "../peek/index";
import type { Document } from "./document";
import { documents } from "./state";
import { bufferSymbolSource, type CodeSymbol, projectSymbolSource } from "./symbols";

export const workspace = (): typeof import("./workspace") => require("./workspace");
export const refactor = (): typeof import("./refactor") => require("./refactor");
const navigation = (): typeof import("./navigation") => require("./navigation");
const diagnostics = (): typeof import("./diagnostics") => require("./diagnostics");
export const ask = (): typeof import("./ask") => require("./ask");
const hints = (): typeof import("./hints") => require("./hints");

function command<Schemas extends ArgSchemas>(
  name: string,
  doc: string,
  act: (buffer: TextBuffer, args: Args<Schemas>) => unknown,
  args?: Schemas,
): void {
  const mode = name.startsWith("lsp-") ? "lsp-mode" : "language-mode";
  defineCommand({ name, doc, mode, args, run: (given) => act(currentTextBuffer(), given) });
}

/** One of the buffer's documents, once its servers have said what is wrong in it. */
async function checked(buffer: TextBuffer): Promise<Document> {
  const pull = (document: Document): Promise<Document[]> =>
    diagnostics()
      .pullDiagnostics(document)
      .then(() => [document]);
  return (await ask().askAll(buffer, undefined, pull))[0] as Document;
}

/** Resolves to the names of the servers that are ready. */
const started = (buffer: TextBuffer): Promise<string[]> =>
  ask().askAll(buffer, undefined, async ({ client }) => [client.name]);

async function goToSymbol(buffer: TextBuffer, source: Source<CodeSymbol>): Promise<void> {
  const symbol = await promptOne({ label: "Go to symbol", sources: [source] });
  navigation().rememberPoint(buffer);
  await visitPlace(symbol);
}

command("find-definitions", "Go to where the name at the point is defined.", (buffer) =>
  navigation().find(buffer, "definition"),
);
command(
  "find-references",
  "List the uses of the name at the point. Without a language server, search for the word.",
  (buffer) => navigation().find(buffer, "references"),
);
defineCommand({
  name: "pop-definition-stack",
  doc: "Go back to where the last jump to a definition began.",
  run: () => navigation().jumpBack(),
});
command("lsp-type-definition", "Go to the type of the name at the point.", (buffer) =>
  navigation().find(buffer, "typeDefinition"),
);
command("lsp-implementation", "Go to what implements the name at the point.", (buffer) =>
  navigation().find(buffer, "implementation"),
);
command("lsp-hover", "Show the type and the documentation of the name at the point.", (buffer) =>
  hints().hover(buffer),
);
command("lsp-signature-help", "Show the parameters of the call around the point.", async (buffer) => {
  const signature = await hints().showSignature(buffer);
  if (!signature) throw new UserError("The point is in no call that is known");
  if (!buffer.view) echo(signature);
  return signature;
});
command(
  "lsp-rename",
  "Rename what is at the point, in every file that uses it.",
  (buffer, { name }) => refactor().rename(buffer, name),
  { name: arg.string("New name").optional() },
);
command(
  "lsp-code-action",
  "Pick from the fixes and refactorings that the server has for this place.",
  (buffer, { title }) => refactor().codeAction(buffer, title),
  { title: arg.string("Action").optional() },
);
command(
  "lsp-rename-file",
  "Rename or move this file, and mend what imports it.",
  (buffer, { file }) => refactor().renameFile(buffer, file),
  { file: arg.file("Rename to").optional() },
);
command("lsp-toggle-inlay-hints", "Show or hide the types and parameter names within this buffer's text.", (buffer) => {
  buffer.configure({ inlayHints: !buffer.setting("inlayHints") });
  echo(`Inlay hints are ${buffer.setting("inlayHints") ? "on" : "off"}`);
});
command("lsp-format-buffer", "Lay this buffer out with its language server.", (buffer) =>
  formatBuffer(buffer, refactor().formatted),
);
command("lsp-document-diagnostics", "List this file's errors and warnings.", async (buffer) =>
  diagnostics().listDiagnostics(await checked(buffer)),
);
command("lsp-next-diagnostic", "Go to the next error or warning.", async (buffer) =>
  diagnostics().stepToDiagnostic(await checked(buffer), true),
);
command("lsp-previous-diagnostic", "Go to the previous error or warning.", async (buffer) =>
  diagnostics().stepToDiagnostic(await checked(buffer), false),
);
command("lsp-document-symbol", "Pick from what this file defines.", (buffer) =>
  goToSymbol(buffer, { ...bufferSymbolSource(buffer), items: () => navigation().documentSymbols(buffer) }),
);
command("lsp-workspace-symbol", "Pick from what the whole project defines.", (buffer) => {
  const source = projectSymbolSource();
  const starting = started(buffer);
  return Promise.all([
    starting,
    goToSymbol(buffer, {
      ...source,
      search: (...query) => starting.then(() => source.search?.(...query) as Promise<CodeSymbol[]>),
    }),
  ]);
});
command("lsp-restart", "Start this buffer's language servers afresh.", async (buffer) => {
  const old = documents.get(buffer) ?? [];
  workspace().restart((client) => old.some((document) => document.client === client));
  echo(`Started ${(await started(buffer)).join(" and ")}`);
});

defineKeys("language-mode", {
  cua: { f12: "find-definitions", "shift-f12": "find-references", "C-M--": "pop-definition-stack" },
  "cua emacs": { "M-.": "find-definitions", "M-? | M-_": "find-references", "M-,": "pop-definition-stack" },
  "vi-normal": { "g d | C-]": "find-definitions", "g r r": "find-references", "C-t": "pop-definition-stack" },
});

defineKeys("lsp-mode", {
  cua: {
    "C-k C-i": "lsp-hover",
    "C-k C-space": "lsp-signature-help",
    f2: "lsp-rename",
    "C-.": "lsp-code-action",
    "C-M": "lsp-document-diagnostics",
    "C-O": "lsp-document-symbol",
    "C-k i": "lsp-toggle-inlay-hints",
    "C-k t": "lsp-workspace-symbol",
    "C-f12": "lsp-implementation",
  },
  "cua emacs": { "M-f8": "lsp-next-diagnostic", "M-shift-f8": "lsp-previous-diagnostic" },
  emacs: {
    "C-c h": "lsp-hover",
    "C-c s": "lsp-signature-help",
    "C-c r": "lsp-rename",
    "C-c a": "lsp-code-action",
    "C-c d": "lsp-document-diagnostics",
    "C-c i": "lsp-document-symbol",
    "C-c I": "lsp-toggle-inlay-hints",
    "C-M-.": "lsp-workspace-symbol",
  },
  "vi-normal": {
    K: "lsp-hover",
    "g r n": "lsp-rename",
    "g r a": "lsp-code-action",
    "\\ d": "lsp-document-diagnostics",
    "g O": "lsp-document-symbol",
    "\\ s": "lsp-workspace-symbol",
    "\\ I": "lsp-toggle-inlay-hints",
    "] d": "lsp-next-diagnostic",
    "[ d": "lsp-previous-diagnostic",
  },
});
