// Carries out the edits that a server proposes.

import { isolateHistory } from "@codemirror/commands";
import { ChangeSet, Text } from "@codemirror/state";
import { type TextBuffer, UserError } from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { visitFile } from "../../workbench/files/index";
import type { Client } from "./client";
import { Positions, type Snapshot } from "./document";
import { FilePlan, fileOf, type Identity } from "./file-plan";
import { documentsOf } from "./state";

type Change = NonNullable<lsp.WorkspaceEdit["documentChanges"]>[number];

export interface Outcome {
  /** Those whose text changed. */
  readonly buffers: readonly TextBuffer[];
  /** What was done to files, in words. */
  readonly files: readonly string[];
}

export function changesOf(edits: readonly lsp.TextEdit[], snapshot: Positions): ChangeSet {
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

export function changesIn({ changes, documentChanges }: lsp.WorkspaceEdit): Change[] {
  const all =
    documentChanges ??
    Object.entries(changes ?? {}).map(([uri, edits]) => ({ textDocument: { uri, version: null }, edits }));
  return all.filter((change) => "kind" in change || change.edits.length > 0);
}

/** What a server has of its documents now. */
export function snapshotsOf(client: Client): Map<TextBuffer, Snapshot> {
  return new Map(documentsOf(client).flatMap(({ buffer, sent }) => (sent ? [[buffer, sent]] : [])));
}

/** The edits of each file, in rounds. Those of one round are about one text; a file operation starts the next. */
function rounds(changes: readonly Change[], plan: FilePlan): Map<Identity, lsp.TextEdit[][]> {
  const all = new Map<Identity, lsp.TextEdit[][]>();
  const begun = new Set<Identity>();
  for (const change of changes) {
    if ("kind" in change) {
      plan.add(change);
      begun.clear();
      continue;
    }
    const identity = plan.identify(fileOf(change.textDocument.uri));
    const own = all.get(identity) ?? [];
    const earlier = (begun.has(identity) && own.pop()) || [];
    all.set(identity, [...own, [...earlier, ...(change.edits as lsp.TextEdit[])]]);
    begun.add(identity);
  }
  return all;
}

/**
 * Does all of an edit or nothing. Files are made, moved and deleted at once; buffers are left unsaved. `known` is what
 * the server had when it was asked.
 */
export async function applyWorkspaceEdit(
  client: Client,
  edit: lsp.WorkspaceEdit,
  known = snapshotsOf(client),
): Promise<Outcome> {
  const plan = new FilePlan(client.root);
  const wanted = [...rounds(changesIn(edit), plan)].filter(([identity]) => plan.destination(identity));
  await plan.confirm();
  const open = new Map<Identity, TextBuffer>();
  for (const [identity] of wanted) if (typeof identity === "string") open.set(identity, await visitFile(identity));
  for (const buffer of open.values()) {
    const snapshot = known.get(buffer);
    if (snapshot ? !snapshot.text.eq(buffer.state.doc) : buffer.modified)
      throw new UserError(`${buffer.name} changed meanwhile; nothing was edited`);
    if (buffer.readOnly) throw new UserError(`${buffer.name} is read-only; nothing was edited`);
  }
  const drafts = wanted.map(([identity, edits]) => {
    const text = open.get(identity)?.state.doc ?? Text.empty;
    const add = (all: ChangeSet, round: lsp.TextEdit[]): ChangeSet =>
      all.compose(changesOf(round, new Positions(all.apply(text), client.server)));
    return {
      identity,
      revision: open.get(identity)?.revision,
      changes: edits.reduce(add, ChangeSet.empty(text.length)),
    };
  });
  if (plan.hasWork) await plan.carryOut();
  const buffers: TextBuffer[] = [];
  for (const { identity, revision, changes } of drafts) {
    const buffer = open.get(identity) ?? (await visitFile(plan.destination(identity) as string));
    // The user may have typed while files were being moved.
    let mapped = changes;
    for (let step = revision?.next; step; step = step.revision.next) mapped = mapped.map(step.changes);
    applyEdits(buffer, mapped);
    buffers.push(buffer);
  }
  if (plan.events.length > 0) client.notify("workspace/didChangeWatchedFiles", { changes: plan.events });
  return { buffers, files: plan.summary };
}

function applyEdits(buffer: TextBuffer, changes: ChangeSet): void {
  const { position, line, column } = buffer.point;
  buffer.dispatch({ changes, annotations: isolateHistory.of("full") });
  // Some servers replace the whole text to change a word.
  if (changes.touchesRange(position) === "cover") buffer.point.moveToLine(line.number, column);
}
