// Writes the commands, the settings and the API into docs/reference, from the running Keel: `npm run docs [FOLDER]`.

import "keel";
import { homedir } from "node:os";
import { join } from "node:path";
import { type Command, keelRoot, listCommands, settingOrigins, settings } from "keel/core";
import { valueIn } from "../src/features/workbench/help/configure";
import { settingGroup } from "../src/features/workbench/help/describe-setting";
import { keysOfCommands, sequencesOf } from "../src/features/workbench/help/keys";
import { areaOf } from "../src/features/workbench/help/parts";
import { apiPage } from "./reference-api";

const folder = process.argv[2] ?? join(keelRoot, "docs/reference");
const cell = (text: string): string => text.replaceAll("|", "\\|").replace(/\s*\n\s*/g, " ");
const prose = (text: string): string => cell(text.replace(/[<*_]/g, "\\$&"));
const code = (text: string): string => cell(text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``);

function tables<T>(heads: string[], groups: Map<string, T[]>, row: (item: T) => string[]): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |\n`;
  return [...groups]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([title, items]) => `\n## ${title}\n\n${[heads, heads.map(() => "-"), ...items.map(row)].map(line).join("")}`)
    .join("");
}

const keyschemes = [["cua"], ["emacs"], ["vi-normal", "vi-insert"]].map((names) => names.map(keysOfCommands));

function commandRow({ name, doc }: Command): string[] {
  const keys = keyschemes.map((states) => sequencesOf(states.flatMap((state) => state.get(name) ?? [])));
  return [code(name), prose(doc), ...keys.map((sequences) => sequences.map(code).join(" "))];
}

const areaOfCommand = ({ methods }: Command): string =>
  areaOf((methods.find(({ mode }) => !mode) ?? methods[0])?.source?.file);

await Bun.write(
  join(folder, "commands.md"),
  `# Commands

\`npm run docs\` writes this page. A command's keys are those of all modes; \`describe-command\` says which is whose.
${tables(["Command", "What it does", "cua", "emacs", "vi"], Map.groupBy(listCommands(), areaOfCommand), commandRow)}`,
);

function settingRow(name: Parameters<typeof valueIn>[0]): string[] {
  const value = Bun.inspect(valueIn(name, "global"), { compact: true }).replaceAll(homedir(), "~").replace(/\s+/g, " ");
  const scoped = settingOrigins(name).some(({ scope }) => scope !== "global") ? ", and others by kind or mode" : "";
  return [
    code(name),
    prose(settings.get(name).doc),
    code(value.length > 80 ? `${value.slice(0, 80)}…` : value) + scoped,
  ];
}

const names = settings.list().map(({ name }) => name);
await Bun.write(
  join(folder, "settings.md"),
  `# Settings

\`npm run docs\` writes this page. [Configuration](../guide/configuration.md) shows how to change them.
${tables(["Setting", "What it is", "Default"], Map.groupBy(names, settingGroup), settingRow)}`,
);

await Bun.write(join(folder, "api.md"), apiPage());
