// Which server has which buffer. One runs for each project and program, while a buffer needs it.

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
import { Document, type Snapshot } from "./document";
import { applyWorkspaceEdit } from "./edits";
import { pathOf } from "./positions";
import { expectsServer, serverFor } from "./servers";
import { documents } from "./state";
import { watchFiles } from "./watch";

/** Edits are sent when typing pauses for this long, or a question needs them. */
const pauseMs = 250;
const largestText = 5_000_000;

const clients = new Map<string, Client>();
const reported = new Set<string>();
/** Why a buffer has no server, so that none is looked for at each key. */
let refusals = new WeakMap<TextBuffer, unknown>();

export const documentsOf = (client: Client): Document[] =>
  [...documents.values()].filter((document) => document.client === client);

const managed = (): TextBuffer[] =>
  listBuffers()
    .filter(isTextBuffer)
    .filter((buffer) => buffer.hasMode("lsp-mode"));

/** An edit of one file can change what is wrong in the others. */
function update(client: Client): void {
  for (const document of documentsOf(client)) document.sync();
  for (const document of documentsOf(client))
    if (panesOf(document.buffer).length > 0) void pullDiagnostics(document).catch(ignore);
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
  let watching = false;
  connection.onRequest("client/registerCapability", ({ registrations }: lsp.RegistrationParams) => {
    if (watching || !registrations.some(({ method }) => method === "workspace/didChangeWatchedFiles")) return;
    watching = true;
    watchFiles(client, () => update(client));
  });
  connection.onRequest("workspace/diagnostic/refresh", () => void update(client));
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
    for (const { buffer } of documentsOf(client)) clearDiagnostics(buffer);
  });
  void client.started.then(() => {
    for (const buffer of managed()) if (buffer.modified) attachQuietly(buffer, false);
    update(client);
  });
  client.inTime(client.started).catch(ignore);
  return client;
}

/** The buffer's document. Its server is started if need be and `mayStart`. Throws why there is none. */
function attach(buffer: TextBuffer, mayStart: boolean): Document | undefined {
  const known = documents.get(buffer);
  if (known && known.file === buffer.file) return known;
  if (!buffer.file) throw new UserError("A language server needs a buffer with a file");
  if (buffer.nosave) throw new UserError("A nosave buffer is shown to no language server");
  if (buffer.length > largestText) throw new UserError(`${buffer.name} is too large for a language server`);
  const server = serverFor(buffer);
  const root = projectRoot(buffer.file);
  if (!isDirectory(root)) throw new UserError("A language server needs the file's folder to exist");
  const key = JSON.stringify([root, server]);
  const client = clients.get(key) ?? (mayStart ? start(server, root) : undefined);
  if (!client) return undefined;
  clients.set(key, client);
  const document = new Document(buffer, buffer.file, client);
  documents.set(buffer, document);
  if (known) release(known);
  update(client);
  return document;
}

/** Like `attach`, but a missing server is no error. With `tell`, each reason is said once. */
export function attachQuietly(buffer: TextBuffer, mayStart: boolean, tell = false): Document | undefined {
  try {
    if (!refusals.has(buffer)) return attach(buffer, mayStart);
  } catch (error) {
    refusals.set(buffer, error);
  }
  const reason = errorMessage(refusals.get(buffer));
  if (tell && !reported.has(reason) && expectsServer(buffer)) {
    reported.add(reason);
    echo(reason);
  }
  return undefined;
}

function release(document: Document): void {
  const { client } = document;
  document.close();
  clearDiagnostics(document.buffer);
  // A server that failed is kept, so that it is neither started nor reported again.
  if (documentsOf(client).length > 0 || client.failure) return;
  for (const [key, other] of clients) if (other === client) clients.delete(key);
  void client.stop();
}

export function detach(buffer: TextBuffer): void {
  const document = documents.get(buffer);
  refusals.delete(buffer);
  documents.delete(buffer);
  if (document) release(document);
}

/** The buffer's document, once its server is ready and has every edit. */
export async function ready(buffer: TextBuffer): Promise<Document & { sent: Snapshot }> {
  refusals.delete(buffer);
  const document = attach(buffer, true) as Document;
  const { client } = document;
  if (client.state === "starting") await client.inTime(client.started);
  if (client.state !== "ready") throw new UserError(client.failure ?? `${client.name} has been stopped`);
  for (const other of documentsOf(client)) other.sync();
  return document as Document & { sent: Snapshot };
}

/** Ends the servers that `wanted` picks, by default all, and looks for those of their buffers afresh. */
export function restart(wanted: (client: Client) => boolean = () => true): void {
  const buffers = [...documents.values()].filter(({ client }) => wanted(client)).map(({ buffer }) => buffer);
  for (const buffer of buffers) detach(buffer);
  for (const [key, client] of clients) if (wanted(client)) clients.delete(key);
  refusals = new WeakMap();
  for (const buffer of buffers) attachQuietly(buffer, true);
}

export function shown(buffer: TextBuffer): void {
  const document = attachQuietly(buffer, true);
  if (document) update(document.client);
}

textHooks.changed.on("tell the language server", (buffer) => {
  const document = buffer.hasMode("lsp-mode") && attachQuietly(buffer, false);
  if (!document) return;
  clearTimeout(document.timer);
  document.timer = setTimeout(update, pauseMs, document.client).unref();
});

textHooks.afterSave.on("tell the language server", (buffer) => {
  refusals.delete(buffer);
  const document = buffer.hasMode("lsp-mode") ? attachQuietly(buffer, documents.has(buffer)) : undefined;
  if (!document) return;
  const { client, uri } = document;
  const { textDocumentSync: sync } = client.capabilities;
  const wantsText = typeof sync === "object" && typeof sync.save === "object" && sync.save.includeText;
  update(client);
  client.notify("textDocument/didSave", { textDocument: { uri }, ...(wantsText ? { text: buffer.text } : {}) });
});

projectHooks.trustChanged.on("choose language servers again", (root) => {
  restart((client) => client.root === root);
  for (const buffer of managed()) if (listShells().length > 0 && panesOf(buffer).length > 0) shown(buffer);
});
hooks.settingChanged.on("choose language servers again", (name) => {
  if (name !== "languageServer") return;
  // Not at once: loading the config again takes a setting back just before it gives it anew.
  setTimeout(() => restart((client) => documentsOf(client).some(hasOtherServer))).unref();
});

function hasOtherServer({ buffer, client }: Document): boolean {
  try {
    return !Bun.deepEquals(serverFor(buffer), client.server);
  } catch {
    return true;
  }
}

process.on("exit", () => {
  for (const client of clients.values()) client.kill();
});
