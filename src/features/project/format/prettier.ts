// The Prettier that comes with Keel.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { checkReadable, errorMessage, readFileText, type TextBuffer, UserError } from "keel/core";
import * as prettier from "prettier";
import { projectRoot, requireTrust } from "../project/index";
import { pathOf } from "./path";

/** Whether settings are plain values. A script, a name of shared settings and a plugin all have Prettier load code. */
function isData(file: string): boolean {
  const name = basename(file);
  if (/\.[cm]?[jt]s$/.test(name)) return false;
  const parse = name.endsWith(".toml") ? Bun.TOML.parse : /\.json5?$/.test(name) ? Bun.JSON5.parse : Bun.YAML.parse;
  const parsed = parse(readFileText(file));
  const options: unknown = name.startsWith("package.") ? Object(parsed).prettier : parsed;
  return typeof options !== "string" && !JSON.stringify(options ?? {}).includes('"plugins"');
}

export async function prettify(buffer: TextBuffer): Promise<string> {
  const { text } = buffer;
  const filepath = pathOf(buffer);
  try {
    await prettier.clearConfigCache();
    const ignorePath = join(projectRoot(filepath), ".prettierignore");
    const editorConfigs = [dirname(filepath), projectRoot(filepath)].map((folder) => join(folder, ".editorconfig"));
    for (const file of [ignorePath, ...editorConfigs]) if (existsSync(file)) checkReadable(file);
    if ((await prettier.getFileInfo(filepath, { ignorePath, resolveConfig: false })).ignored) return text;
    const config = (await prettier.resolveConfigFile(filepath)) ?? undefined;
    if (config && !isData(config)) requireTrust(filepath, `${basename(config)} has Prettier run the project's code`);
    const options = await prettier.resolveConfig(filepath, { config, editorconfig: true });
    return await prettier.format(text, { ...options, filepath, endOfLine: "lf" });
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(`prettier failed: ${errorMessage(error).split("\n")[0]}`);
  }
}
