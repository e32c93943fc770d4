// A history is stored with a digest of the text that it leads to, and is used only for exactly that text.

import { historyField } from "@codemirror/commands";
import { EditorState, StateEffect } from "@codemirror/state";
import { defineTables, type TextBuffer, warn, z } from "keel/core";

const mostFiles = 500;
const longestText = 2 ** 23;
/** For each file, in characters of JSON. Older steps are left out. */
const budget = 2 ** 19;

/** Password tools hand out their secrets for editing in these, and promise that they leave no trace. */
const secret = /^\/(dev\/shm|run)\/|\/(pass|gopass|sops)[.-][^/]+\/[^/]+$|\.(gpg|age|asc)$/;

const database = defineTables("undo-histories", [
  `CREATE TABLE undo_histories (id INTEGER PRIMARY KEY AUTOINCREMENT, path TEXT NOT NULL UNIQUE, digest TEXT NOT NULL,
    history TEXT NOT NULL)`,
]);

const steps = z.array(z.looseObject({}));
const historySchema = z.object({ done: steps, undone: steps });

function isKept({ file = "", nosave, temporary, length }: TextBuffer): boolean {
  return file !== "" && !nosave && !temporary && length <= longestText && !secret.test(file);
}

const digestOf = ({ text }: TextBuffer): string => Bun.SHA256.hash(text, "base64");

/** The newest steps that fit, without the cursor's moves between them. */
function newest(all: readonly object[]): object[] {
  const kept: object[] = [];
  let left = budget / 2;
  for (const step of all.toReversed().map((one) => ({ ...one, selectionsAfter: [] }))) {
    left -= JSON.stringify(step).length;
    if (left < 0) break;
    if (Reflect.get(step, "changes")) kept.push(step);
  }
  return kept.reverse();
}

export function store(buffer: TextBuffer): void {
  const { file } = buffer;
  if (!file || !isKept(buffer)) return;
  if (!buffer.setting("keepUndoHistory"))
    return void database().run("DELETE FROM undo_histories WHERE path = ?", [file]);
  const { done, undone } = historySchema.parse(buffer.state.toJSON({ history: historyField }).history);
  const { lastInsertRowid } = database().run(
    "INSERT OR REPLACE INTO undo_histories (path, digest, history) VALUES (?, ?, ?)",
    [file, digestOf(buffer), JSON.stringify({ done: newest(done), undone: newest(undone) })],
  );
  const oldest = "SELECT id FROM undo_histories ORDER BY id DESC LIMIT 1 OFFSET ?";
  if (Number(lastInsertRowid) > mostFiles)
    database().run(`DELETE FROM undo_histories WHERE id <= (${oldest})`, [mostFiles]);
}

export function restore(buffer: TextBuffer): void {
  if (!buffer.file || !isKept(buffer) || !buffer.setting("keepUndoHistory")) return;
  const row = database()
    .query<{ digest: string; history: string }, [string]>("SELECT digest, history FROM undo_histories WHERE path = ?")
    .get(buffer.file);
  if (!row || row.digest !== digestOf(buffer)) return;
  try {
    const json = {
      doc: "",
      selection: { ranges: [{ anchor: 0, head: 0 }], main: 0 },
      history: JSON.parse(row.history),
    };
    const history = EditorState.fromJSON(json, {}, { history: historyField }).field(historyField);
    buffer.dispatch({ effects: StateEffect.appendConfig.of(historyField.init(() => history)) });
  } catch {
    warn(`The stored undo history of ${buffer.name} is damaged, so undo starts afresh`);
  }
}

export function forgetAll(): void {
  database().run("DELETE FROM undo_histories");
}
