import { existsSync } from "node:fs";
import { join } from "node:path";
import { readFileBytes, readFileText } from "keel/core";

interface Scriptlet {
  name: string;
  aliases?: string[];
  dependencies?: string[];
  requiresTrust?: boolean;
  fn: unknown;
}

/** The scriptlets and stand-in files of an installed uBlock Origin, as the text of a resources.json. */
export async function uBlockResources(folder: string): Promise<string> {
  const builtIn: Scriptlet[] = (await import(join(folder, "js/resources/scriptlets.js"))).builtinScriptlets;
  const files: Map<string, { alias?: string | string[] }> = (await import(join(folder, "js/redirect-resources.js")))
    .default;
  const scriptlets = builtIn.map(({ name, aliases = [], dependencies = [], requiresTrust, fn }) => ({
    name,
    aliases,
    dependencies,
    requiresTrust,
    body: String(fn),
  }));
  const redirects = [];
  for (const [name, { alias = [] }] of files) {
    const path = join(folder, "web_accessible_resources", name);
    if (!existsSync(path)) continue;
    const isScript = name.endsWith(".js");
    redirects.push({
      name,
      aliases: [alias].flat(),
      contentType: isScript ? "application/javascript" : `${Bun.file(path).type.split(";")[0]};base64`,
      body: isScript ? readFileText(path) : readFileBytes(path).toBase64(),
    });
  }
  return JSON.stringify({ scriptlets, redirects });
}
