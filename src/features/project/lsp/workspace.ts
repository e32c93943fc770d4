// Which servers have which buffer. One runs for each project and program, while a buffer needs it.

import {
  detached,
  echo,
  errorMessage,
  hooks,
  ignore,
  isDirectory,
  isTextBuffer,
  listBuffers,
  listShells,
  panesOf,
  reportError,
  type TextBuffer,
  textHooks,
  UserError,
} from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { projectHooks, projectRoot } from "../project/index";
import { Client } from "./client";
import { clearDiagnostics, pullDiagnostics, setDiagnostics } from "./diagnostics";
import { Document } from "./document";
import { applyWorkspaceEdit } from "./edits";
import { clearInlayHints, showInlayHints } from "./inlay";
import { pathOf } from "./positions";
import { expectsServer, type LanguageServer, serversFor } from "./servers";
import { allDocuments, documents, documentsOf } from "./state";
import { relayToTypeScript } from "./vue";
import { watchFiles } from "./watch";

/** Edits are sent when typing pauses for this long, or a question needs them. */
const pauseMs = 250;
const largestText = 5_000_000;

const clients = new Map<string, Client>();
const reported = new Set<string>();
/** Why a buffer has no server, so that none is looked for at each key. */
let refusals = new WeakMap<TextBuffer, unknown>();

const managed = (): TextBuffer[] =>
  listBuffers()
    .filter(isTextBuffer)
    .filter((buffer) => buffer.hasMode("lsp-mode"));

/** Tells a server of all edits, and of files that have been renamed. */
export function sync(client: Client): void {
  for (const { buffer, file } of documentsOf(client)) if (buffer.file !== file) attachQuietly(buffer, true);
  for (const document of documentsOf(client)) document.sync();
}

/** An edit of one file can change what is wrong in the others. */
function update(client: Client): void {
  sync(client);
  for (const document of documentsOf(client)) {
    if (panesOf(document.buffer).length === 0) continue;
    pullDiagnostics(document).catch(ignore);
    showInlayHints(document).catch(ignore);
  }
}

function start(...[server, root]: ConstructorParameters<typeof Client>): Client {
  const client = detached(() => new Client(server, root));
  const { connection } = client;
  connection.onNotification(
    "textDocument/publishDiagnostics",
    ({ uri, version, diagnostics }: lsp.PublishDiagnosticsParams) => {
      const document = documentsOf(client).find(({ file }) => file === pathOf(uri));
      if (document?.sent && (version ?? document.version) === document.version)
        setDiagnostics(document, "pushed", diagnostics, document.sent);
    },
  );
  relayToTypeScript(client);
  let watching = false;
  connection.onRequest("client/registerCapability", ({ registrations }: lsp.RegistrationParams) => {
    if (watching || !registrations.some(({ method }) => method === "workspace/didChangeWatchedFiles")) return;
    watching = true;
    watchFiles(client, () => update(client));
  });
  for (const what of ["diagnostic", "inlayHint"])
    connection.onRequest(`workspace/${what}/refresh`, () => void update(client));
  connection.onRequest("workspace/applyEdit", ({ edit }: lsp.ApplyWorkspaceEditParams) =>
    applyWorkspaceEdit(client, edit).then(
      () => ({ applied: true }),
      (error) => {
        reportError(error);
        return { applied: false, failureReason: errorMessage(error) };
      },
    ),
  );
  connection.onDispose(() => {
    for (const document of documentsOf(client)) unmark(document);
  });
  void client.started.then(() => {
    for (const buffer of managed()) if (buffer.modified) attachQuietly(buffer, false);
    update(client);
  });
  client.inTime(client.started).catch(ignore);
  return client;
}

/** Throws why a buffer has no server at all. `missing` is why it lacks one of several. */
function plan(buffer: TextBuffer): { file: string; root: string; servers: LanguageServer[]; missing?: Error } {
  if (!buffer.file) throw new UserError("A language server needs a buffer with a file");
  if (buffer.nosave) throw new UserError("A nosave buffer is shown to no language server");
  if (buffer.length > largestText) throw new UserError(`${buffer.name} is too large for a language server`);
  const { servers, refusals } = serversFor(buffer);
  if (servers.length === 0) throw refusals[0];
  const root = projectRoot(buffer.file);
  if (!isDirectory(root)) throw new UserError("A language server needs the file's folder to exist");
  return { file: buffer.file, root, servers, missing: refusals[0] };
}

/** The buffer's documents. Without `mayStart`, it has none unless one of its servers runs. Throws why there is none. */
export function attach(buffer: TextBuffer, mayStart = true): readonly Document[] {
  const known = documents.get(buffer) ?? [];
  if (known[0] && known[0].file === buffer.file) return known;
  refusals.delete(buffer);
  documents.delete(buffer);
  try {
    const { file, root, servers, missing } = plan(buffer);
    const keyOf = (server: LanguageServer): string => JSON.stringify([root, server]);
    if (!mayStart && !servers.some((server) => clients.has(keyOf(server)))) return [];
    if (missing) tellOnce(missing);
    const made = servers.map((server) => {
      const client = clients.get(keyOf(server)) ?? start(server, root);
      clients.set(keyOf(server), client);
      return new Document(buffer, file, client);
    });
    documents.set(buffer, made);
    return made;
  } finally {
    for (const document of known) release(document);
    for (const { client } of documents.get(buffer) ?? []) update(client);
  }
}

function tellOnce(refusal: unknown): void {
  const reason = errorMessage(refusal);
  if (!reported.has(reason)) echo(reason);
  reported.add(reason);
}

/** Like `attach`, but a missing server is no error. With `tell`, each reason is said once. */
export function attachQuietly(buffer: TextBuffer, mayStart: boolean, tell = false): readonly Document[] {
  try {
    if (!refusals.has(buffer)) return attach(buffer, mayStart);
  } catch (error) {
    refusals.set(buffer, error);
  }
  if (tell && expectsServer(buffer)) tellOnce(refusals.get(buffer));
  return [];
}

function unmark(document: Document): void {
  clearDiagnostics(document);
  clearInlayHints(document);
}

function release(document: Document): void {
  const { client } = document;
  document.close();
  unmark(document);
  // A server that failed is kept, so that it is neither started nor reported again.
  if (documentsOf(client).length > 0 || client.failure) return;
  for (const [key, other] of clients) if (other === client) clients.delete(key);
  void client.stop();
}

export function detach(buffer: TextBuffer): void {
  const known = documents.get(buffer) ?? [];
  refusals.delete(buffer);
  documents.delete(buffer);
  for (const document of known) release(document);
}

/** Ends the servers that `wanted` picks, and looks for those of their buffers afresh. */
export function restart(wanted: (client: Client) => boolean): void {
  const ending = new Set([...clients.values()].filter(wanted));
  const buffers = new Set(allDocuments().flatMap(({ client, buffer }) => (ending.has(client) ? buffer : [])));
  for (const buffer of buffers) detach(buffer);
  for (const [key, client] of clients) if (ending.has(client)) clients.delete(key);
  refusals = new WeakMap();
  for (const buffer of buffers) attachQuietly(buffer, true);
}

export function shown(buffer: TextBuffer): void {
  for (const { client } of attachQuietly(buffer, true)) update(client);
}

textHooks.changed.on("tell the language server", (buffer) => {
  for (const document of buffer.hasMode("lsp-mode") ? attachQuietly(buffer, false) : []) {
    clearTimeout(document.timer);
    document.timer = setTimeout(update, pauseMs, document.client).unref();
  }
});

textHooks.afterSave.on("tell the language server", (buffer) => {
  refusals.delete(buffer);
  for (const { client, uri } of buffer.hasMode("lsp-mode") ? attachQuietly(buffer, documents.has(buffer)) : []) {
    const { textDocumentSync: sync } = client.capabilities;
    const wantsText = typeof sync === "object" && typeof sync.save === "object" && sync.save.includeText;
    update(client);
    client.notify("textDocument/didSave", { textDocument: { uri }, ...(wantsText ? { text: buffer.text } : {}) });
  }
});

projectHooks.trustChanged.on("choose language servers again", (root) => {
  restart((client) => client.root === root);
  for (const buffer of managed()) if (listShells().length > 0 && panesOf(buffer).length > 0) shown(buffer);
});
hooks.settingChanged.on("choose language servers again", (name) => {
  if (name === "inlayHints") for (const client of clients.values()) update(client);
  if (name !== "languageServer") return;
  // Not at once: loading the config again takes a setting back just before it gives it anew.
  setTimeout(() => restart((client) => documentsOf(client).some(hasOtherServer))).unref();
});

function hasOtherServer({ buffer }: Document): boolean {
  const running = documents.get(buffer)?.map(({ client }) => client.server);
  return !Bun.deepEquals(serversFor(buffer).servers, running);
}

process.on("exit", () => {
  for (const client of clients.values()) client.kill();
});
