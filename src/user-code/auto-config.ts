// Settings that Keel saves for the user: a line of TypeScript each, in a file that they may edit too.

import { existsSync, realpathSync } from "node:fs";
import { UserError } from "../core/errors";
import { asOwner } from "../core/owner";
import { configure, forgetSetting, globalScope, type SettingName, settings } from "../core/settings";
import { readFileBytes } from "../store/read";
import { writeFileSafely } from "../store/write";
import { configFiles, failedToLoad } from "./config-files";

const header = `// Keel keeps the settings that you configure from its pages here, one on each line. config.ts overrides them.
import { configure } from "keel";

`;

function writableFile(): string {
  const { autoConfig } = configFiles();
  if (!autoConfig) throw new UserError("Keel was started without an auto-config file, so settings cannot be saved");
  if (failedToLoad(autoConfig)) throw new UserError(`${autoConfig} failed to load; mend it and run load-config-file`);
  return autoConfig;
}

/** Puts the line for a value in the place of the setting's earlier one; with no value, removes that. */
function rewrite(file: string, name: string, scope: string, json?: string): void {
  const start = `configure(${scope === globalScope ? "" : `${JSON.stringify(scope)}, `}{ ${JSON.stringify(name)}: `;
  const bytes = existsSync(file) ? readFileBytes(file) : Buffer.alloc(0);
  // Latin-1 keeps every byte of the user's own lines, whatever their encoding.
  const old = bytes.toString("latin1");
  const end = old.includes("\r\n") ? "\r\n" : "\n";
  const text = old.trim() ? old : header;
  const asBytes = (line: string): string => Buffer.from(line).toString("latin1");
  const kept = text.split(/(?<=\n)/).filter((line) => !(line.startsWith(asBytes(start)) && /\}\);\s*$/.test(line)));
  const added = [
    !/\bimport\s*\{[^}]*\bconfigure\b/.test(text) && 'import { configure } from "keel";',
    json !== undefined && asBytes(`${start}${json} });`),
  ];
  const lines = [kept.join("").replace(/\r?\n$/, ""), ...added.filter(Boolean)];
  writeFileSafely(file, Buffer.from(lines.join(end) + end, "latin1"));
}

/** Applies a value, for everything or for a buffer kind or a mode, and keeps it for later sessions. */
export async function saveSetting(name: string, value: unknown, scope = globalScope): Promise<void> {
  const file = writableFile();
  const spec = settings.get(name);
  const json: string | undefined = JSON.stringify(value);
  // Configuring first refuses a bad value, with its cause, before anything is written.
  configure({}, { [spec.name]: value })();
  if (json === undefined || !Bun.deepEquals(JSON.parse(json), value))
    throw new UserError(`Only plain data can be saved; give ${name} this value in config.ts`);
  rewrite(file, name, scope, json);
  await asOwner(realpathSync(file), () => configure(scope, { [spec.name]: value }));
}

/** Takes back what `saveSetting` did. */
export function unsaveSetting(name: SettingName, scope = globalScope): void {
  const file = writableFile();
  if (!existsSync(file)) return;
  rewrite(file, name, scope);
  forgetSetting(name, scope, realpathSync(file));
}
