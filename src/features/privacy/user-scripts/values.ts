import { defineTables } from "keel/core";

const database = defineTables("user-scripts", [
  "CREATE TABLE user_script_values (script TEXT NOT NULL, key TEXT NOT NULL, json TEXT NOT NULL, PRIMARY KEY (script, key))",
]);

/** What scripts changed in nosave buffers, by script and then by key. */
const unsaved = new Map<string, Map<string, string | undefined>>();

/** A script's values, each as JSON. */
export function valuesOf(script: string, nosave: boolean): [key: string, json: string][] {
  const saved = database().query("SELECT key, json FROM user_script_values WHERE script = ?").values(script);
  const all = new Map([...(saved as [string, string][]), ...((nosave && unsaved.get(script)) || [])]);
  return [...all].filter((entry): entry is [string, string] => entry[1] !== undefined);
}

/** Stores a value, or with none deletes it. */
export function storeValue(script: string, nosave: boolean, key: string, json: string | undefined): void {
  if (nosave) unsaved.set(script, (unsaved.get(script) ?? new Map()).set(key, json));
  else if (json === undefined)
    database().run("DELETE FROM user_script_values WHERE script = ? AND key = ?", [script, key]);
  else database().run("INSERT OR REPLACE INTO user_script_values VALUES (?, ?, ?)", [script, key, json]);
}
