// Renaming, code actions and formatting.

import { lstatSync } from "node:fs";
import { basename, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { echo, promptAtPoint, promptForFile, promptOne, type TextBuffer, UserError } from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { askAll, askFirst, distinct, whenReady } from "./ask";
import { problemsAt, pullDiagnostics } from "./diagnostics";
import type { ReadyDocument } from "./document";
import { applyWorkspaceEdit, changesIn, changesOf, type Outcome, snapshotsOf } from "./edits";
import { nameAt } from "./navigation";
import { attachQuietly, sync } from "./workspace";

function report(done: string, { buffers, files }: Outcome): void {
  const several = buffers.length > 1 ? ` in ${buffers.length} files` : "";
  const unsaved = buffers.length + files.length > 1 && buffers.length > 0 ? ["save-some-buffers saves the edits"] : [];
  echo([done + several, ...files, ...unsaved].join("; "));
}

export async function rename(buffer: TextBuffer, given?: string): Promise<void> {
  const old = nameAt(buffer);
  const position = buffer.state.wordAt(buffer.point.position)?.from;
  const newName = given ?? (await promptAtPoint("Rename", { position, input: old, selectInput: true, history: false }));
  if (!newName || newName === old) return;
  const found = await askFirst(buffer, "renameProvider", async (document) => {
    const known = snapshotsOf(document.client);
    const edit = await document.request<lsp.WorkspaceEdit>("rename", "renameProvider", { ...document.at(), newName });
    return edit && changesIn(edit).length > 0 ? ([document.client, edit, known] as const) : undefined;
  });
  if (!found) throw new UserError("There is nothing here that can be renamed");
  report(`Renamed ${old} to ${newName}`, await applyWorkspaceEdit(...found));
}

/** Moves the buffer's file, with the edits that a server wants for that, such as of imports. */
export async function renameFile(buffer: TextBuffer, given?: string): Promise<void> {
  const { file } = buffer;
  if (!file || !lstatSync(file, { throwIfNoEntry: false })) throw new UserError(`${buffer.name} has not been saved`);
  const to =
    given ?? (await promptForFile("Rename to", { directory: dirname(file), name: basename(file), expect: "new" }));
  if (to === file) return;
  const move = { oldUri: pathToFileURL(file).href, newUri: pathToFileURL(to).href };
  const answers = await askAll(buffer, undefined, async ({ client }) => {
    const known = snapshotsOf(client);
    const asks = client.capabilities.workspace?.fileOperations?.willRename;
    const edit = asks && (await client.request<lsp.WorkspaceEdit>("workspace/willRenameFiles", { files: [move] }));
    return [{ client, known, changes: changesIn(edit || {}) }];
  });
  const { client, known, changes } =
    answers.find((one) => one.changes.length > 0) ?? (answers[0] as (typeof answers)[0]);
  const outcome = await applyWorkspaceEdit(
    client,
    { documentChanges: [...changes, { kind: "rename", ...move }] },
    known,
  );
  for (const { client } of answers) {
    if (client.capabilities.workspace?.fileOperations?.didRename)
      client.notify("workspace/didRenameFiles", { files: [move] });
  }
  report(outcome.buffers.length > 0 ? "Updated the imports" : "No imports were changed", outcome);
}

type Action = lsp.CodeAction | lsp.Command;

interface Offer {
  readonly action: Action;
  readonly document: ReadyDocument;
  readonly known: ReturnType<typeof snapshotsOf>;
}

async function offersOf(document: ReadyDocument): Promise<Offer[]> {
  await pullDiagnostics(document);
  const { buffer, client, sent } = await whenReady(document);
  const known = snapshotsOf(client);
  const { main } = buffer.state.selection;
  const diagnostics = problemsAt(buffer, main.from, main.to)
    .filter((problem) => problem.document === document)
    .map(({ original, from, to }) => ({ ...original, range: sent.range({ from: from.position, to: to.position }) }));
  const ask = (only?: string[]): Promise<Action[] | null> =>
    document.request<Action[]>("codeAction", "codeActionProvider", {
      range: sent.range(main),
      context: { diagnostics, only, triggerKind: 1 },
    });
  // Actions on the whole file are offered only to those who ask for them by kind.
  const all = (await Promise.all([ask(), ask(["source"])])).flatMap((list) => list ?? []);
  const usable = all.filter((action) => !("disabled" in action));
  return distinct(usable, ({ title }) => title).map((action) => ({ action, document, known }));
}

/** Offers the actions for the selection, or runs the first whose title starts with `title`. */
export async function codeAction(buffer: TextBuffer, title?: string): Promise<void> {
  const items = await askAll(buffer, "codeActionProvider", offersOf);
  if (items.length === 0) throw new UserError("There are no code actions here");
  const columns = [
    { name: "Action", text: ({ action }: Offer) => action.title, width: 4 },
    { name: "Server", text: ({ document }: Offer) => document.client.name },
  ];
  const offer =
    title === undefined
      ? await promptOne({ label: "Code action", sources: [{ name: "Code actions", items, columns }], history: false })
      : items.find(({ action }) => action.title.startsWith(title));
  if (!offer) throw new UserError(`No such code action: ${title}`);
  const { client } = offer.document;
  let { action } = offer;
  if ("data" in action && !action.edit) action = (await client.request<Action>("codeAction/resolve", action)) ?? action;
  const outcome = await applyWorkspaceEdit(client, ("edit" in action && action.edit) || {}, offer.known);
  const command = typeof action.command === "string" ? (action as lsp.Command) : action.command;
  if (command) {
    for (const other of outcome.buffers) attachQuietly(other, false);
    sync(client);
    await client.request("workspace/executeCommand", { command: command.command, arguments: command.arguments });
  }
  report(action.title, outcome);
}

/** The buffer's text as the first of its servers that can would lay it out. */
export async function formatted(buffer: TextBuffer): Promise<string> {
  const options = { tabSize: buffer.setting("indentWidth"), insertSpaces: !buffer.setting("indentWithTabs") };
  const text = await askFirst(buffer, "documentFormattingProvider", async (document) => {
    const { sent } = document;
    const edits = await document.request<lsp.TextEdit[]>("formatting", "documentFormattingProvider", { options });
    return changesOf(edits ?? [], sent)
      .apply(sent.text)
      .toString();
  });
  return text ?? buffer.text;
}
