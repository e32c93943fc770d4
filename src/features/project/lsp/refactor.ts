// Renaming, code actions and formatting.

import { echo, ignore, promptAtPoint, promptOne, type TextBuffer, UserError } from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { problemsAt, pullDiagnostics } from "./diagnostics";
import { applyWorkspaceEdit, changesOf, snapshotsOf } from "./edits";
import { nameAt } from "./navigation";
import { ready } from "./workspace";

function report(done: string, buffers: readonly TextBuffer[]): void {
  echo(buffers.length > 1 ? `${done} in ${buffers.length} files; save-some-buffers saves them` : done);
}

export async function rename(buffer: TextBuffer, given?: string): Promise<void> {
  const old = nameAt(buffer);
  const position = buffer.state.wordAt(buffer.point.position)?.from;
  const newName = given ?? (await promptAtPoint("Rename", { position, input: old, selectInput: true, history: false }));
  if (!newName || newName === old) return;
  const document = await ready(buffer);
  const known = snapshotsOf(document.client);
  const edit = await document.request<lsp.WorkspaceEdit>("rename", "renameProvider", { ...document.at(), newName });
  const changed = await applyWorkspaceEdit(document.client, edit ?? {}, known);
  if (changed.length === 0) throw new UserError("There is nothing here that can be renamed");
  report(`Renamed ${old} to ${newName}`, changed);
}

type Action = lsp.CodeAction | lsp.Command;

/** Offers the actions for the selection, or runs the first whose title starts with `title`. */
export async function codeAction(buffer: TextBuffer, title?: string): Promise<void> {
  await pullDiagnostics(await ready(buffer));
  const document = await ready(buffer);
  const { client, sent } = document;
  const known = snapshotsOf(client);
  const { main } = buffer.state.selection;
  const diagnostics = problemsAt(buffer, main.from, main.to).map(({ original, from, to }) => ({
    ...original,
    range: sent.range({ from: from.position, to: to.position }),
  }));
  const ask = (only?: string[]): Promise<Action[] | null> =>
    document.request<Action[]>("codeAction", "codeActionProvider", {
      range: sent.range(main),
      context: { diagnostics, only, triggerKind: 1 },
    });
  // Actions on the whole file are offered only to those who ask for them by kind.
  const all = (await Promise.all([ask(), ask(["source"])])).flatMap((list) => list ?? []);
  const items = [
    ...new Map(all.filter((action) => !("disabled" in action)).map((action) => [action.title, action])).values(),
  ];
  if (items.length === 0) throw new UserError("There are no code actions here");
  const source = { name: "Code actions", items, columns: [{ name: "Action", text: (action: Action) => action.title }] };
  let action =
    title === undefined
      ? await promptOne({ label: "Code action", sources: [source], history: false })
      : items.find((item) => item.title.startsWith(title));
  if (!action) throw new UserError(`No such code action: ${title}`);
  if ("data" in action && !action.edit) action = (await client.request<Action>("codeAction/resolve", action)) ?? action;
  const changed = "edit" in action && action.edit ? await applyWorkspaceEdit(client, action.edit, known) : [];
  const command = typeof action.command === "string" ? (action as lsp.Command) : action.command;
  if (command) {
    for (const other of changed) await ready(other).catch(ignore);
    await client.request("workspace/executeCommand", { command: command.command, arguments: command.arguments });
  }
  report(action.title, changed);
}

/** The buffer's text as the server would lay it out. */
export async function formatted(buffer: TextBuffer): Promise<string> {
  const document = await ready(buffer);
  const { sent } = document;
  const options = { tabSize: buffer.setting("indentWidth"), insertSpaces: !buffer.setting("indentWithTabs") };
  const edits = await document.request<lsp.TextEdit[]>("formatting", "documentFormattingProvider", { options });
  return changesOf(edits ?? [], sent)
    .apply(sent.text)
    .toString();
}
