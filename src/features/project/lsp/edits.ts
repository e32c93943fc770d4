// Carries out the edits that a server proposes.

import { isolateHistory } from "@codemirror/commands";
import { ChangeSet } from "@codemirror/state";
import { type TextBuffer, UserError } from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { visitFile } from "../../workbench/files/index";
import type { Client } from "./client";
import { Snapshot } from "./document";
import { pathOf } from "./positions";
import { documents } from "./state";

export function changesOf(edits: readonly lsp.TextEdit[], snapshot: Snapshot): ChangeSet {
  const changes = edits.map(({ range, newText }) => ({
    ...snapshot.region(range),
    insert: newText.replaceAll("\r\n", "\n"),
  }));
  return ChangeSet.of(
    changes.sort((a, b) => a.from - b.from),
    snapshot.text.length,
    "\n",
  );
}

function editsByUri({ changes, documentChanges }: lsp.WorkspaceEdit): [uri: string, edits: lsp.TextEdit[]][] {
  if (!documentChanges) return Object.entries(changes ?? {});
  return documentChanges.map((change) => {
    if ("kind" in change) throw new UserError(`This would ${change.kind} a file, which Keel leaves to you`);
    return [change.textDocument.uri, change.edits as lsp.TextEdit[]];
  });
}

/** What a server has of its documents now. */
export function snapshotsOf(client: Client): Map<TextBuffer, Snapshot> {
  return new Map(
    [...documents].flatMap(([buffer, { client: owner, sent }]) => (owner === client && sent ? [[buffer, sent]] : [])),
  );
}

/**
 * Edits all the buffers or none, and leaves them unsaved. `known` is what the server had when it was asked.
 * Resolves to those that changed.
 */
export async function applyWorkspaceEdit(
  client: Client,
  edit: lsp.WorkspaceEdit,
  known = snapshotsOf(client),
): Promise<TextBuffer[]> {
  const wanted = new Map<TextBuffer, lsp.TextEdit[]>();
  for (const [uri, edits] of editsByUri(edit)) {
    const path = pathOf(uri);
    if (!path) throw new UserError(`${uri} is not a file`);
    const buffer = await visitFile(path);
    wanted.set(buffer, [...(wanted.get(buffer) ?? []), ...edits]);
  }
  const plans = [...wanted].map(([buffer, edits]) => {
    const snapshot = known.get(buffer);
    if (snapshot ? !snapshot.text.eq(buffer.state.doc) : buffer.modified)
      throw new UserError(`${buffer.name} changed meanwhile; nothing was edited`);
    if (buffer.readOnly) throw new UserError(`${buffer.name} is read-only; nothing was edited`);
    return { buffer, changes: changesOf(edits, snapshot ?? new Snapshot(buffer, client.server)) };
  });
  for (const { buffer, changes } of plans) applyEdits(buffer, changes);
  return plans.map(({ buffer }) => buffer);
}

function applyEdits(buffer: TextBuffer, changes: ChangeSet): void {
  const { position, line, column } = buffer.point;
  buffer.dispatch({ changes, annotations: isolateHistory.of("full") });
  // Some servers replace the whole text to change a word.
  if (changes.touchesRange(position) === "cover") buffer.point.moveToLine(line.number, column);
}
