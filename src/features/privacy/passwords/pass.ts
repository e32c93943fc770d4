// pass, the standard Unix password manager.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { abbreviatePath, expandPath, UserError } from "keel/core";
import { type Login, type Manager, runManager } from "./manager";
import { siteInName } from "./origin";

const folder = (): string => expandPath(process.env.PASSWORD_STORE_DIR || "~/.password-store");

export const hasStore = (): boolean => existsSync(join(folder(), ".gpg-id"));

const show = (name: string): Promise<string> => runManager(["pass", "show", "--", name]);

async function write(name: string, text: string): Promise<void> {
  await runManager(["pass", "insert", "--multiline", "--force", "--", name], text);
}

/** By convention the first line is the password, and the others are `field: value`. */
export function parseEntry(name: string, text: string): Login {
  const [password = "", ...lines] = text.replace(/^\uFEFF/, "").split(/\r?\n/);
  const field = (names: string): string[] =>
    lines.flatMap((line) => new RegExp(`^\\s*(?:${names})\\s*:\\s*(\\S.*?)\\s*$`, "i").exec(line)?.[1] ?? []);
  const site = siteInName(name);
  const last = name.split("/").at(-1);
  const urls = field("url|website|site");
  const [username = site && last !== site ? (last ?? "") : ""] = [...field("login|username|user"), ...field("e-?mail")];
  return { name, username, password, sites: urls.length > 0 || !site ? urls : [site] };
}

export function openPass(): Manager {
  if (!hasStore())
    throw new UserError(`${abbreviatePath(folder())} is not a password store; run: pass init YOUR-GPG-ID`);
  return {
    async list() {
      const files = await Array.fromAsync(new Bun.Glob("**/*.gpg").scan({ cwd: folder(), followSymlinks: true }));
      return files.sort().map((file) => {
        const name = file.slice(0, -".gpg".length);
        return { name, sites: parseEntry(name, "").sites, read: async () => parseEntry(name, await show(name)) };
      });
    },
    add: ({ name, username, password, sites }) =>
      write(
        name,
        `${[password, ...(username ? [`login: ${username}`] : []), ...sites.map((site) => `url: ${site}`)].join("\n")}\n`,
      ),
    change: async (name, password) =>
      write(
        name,
        (await show(name)).replace(/^[^\r\n]*/, () => password),
      ),
  };
}
