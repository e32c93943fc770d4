// KeePassXC, through keepassxc-cli.

import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { parse } from "csv-parse/sync";
import {
  abbreviatePath,
  cachePath,
  configPath,
  currentBuffer,
  errorMessage,
  expandPath,
  flash,
  promptForFile,
  promptForString,
  readFileText,
  UserError,
} from "keel/core";
import { type Entry, type Manager, runManager } from "./manager";
import { siteInName } from "./origin";

type Row = Record<"Group" | "Title" | "Username" | "Password" | "URL", string>;

let unlocked: { database: string; password: string; timer: Timer } | undefined;
let chosenDatabase: string | undefined;

export function forgetPassword(): void {
  clearTimeout(unlocked?.timer);
  unlocked = undefined;
}

/** KeePassXC notes it in its cache folder, and before 2.6 did so in its config folder. */
export function lastDatabase(): string | undefined {
  return [cachePath(), configPath()]
    .map((own) => `${dirname(own)}/keepassxc/keepassxc.ini`)
    .filter(existsSync)
    .map((file) => /^LastActiveDatabase="?(.+?)"?\r?$/m.exec(readFileText(file))?.[1])
    .find((path) => path && existsSync(path));
}

async function findDatabase(configured: string): Promise<string> {
  if (!configured) {
    chosenDatabase ??= lastDatabase();
    return chosenDatabase ?? promptForFile("KeePassXC database", { expect: "existing" });
  }
  if (!existsSync(expandPath(configured))) throw new UserError(`keepassxcDatabase names no file: ${configured}`);
  return expandPath(configured);
}

export async function openKeepassxc(): Promise<Manager> {
  const buffer = currentBuffer();
  const database = await findDatabase(buffer.setting("keepassxcDatabase"));
  const keyFile = buffer.setting("keepassxcKeyFile");
  const slot = buffer.setting("keepassxcYubikeySlot");
  const label = `Password of ${basename(database)}${keyFile || slot ? " (empty if it has none)" : ""}`;
  const password = unlocked?.database === database ? unlocked.password : await promptForString(label, { secret: true });
  const keys = [
    ...(password ? [] : ["--no-password"]),
    ...(keyFile ? [`--key-file=${expandPath(keyFile)}`] : []),
    ...(slot ? [`--yubikey=${slot}`] : []),
  ];

  const cli = async (verb: string, options: string[], operands: string[] = [], secret?: string): Promise<string> => {
    const input = [...(password ? [password] : []), ...(secret === undefined ? [] : [secret])].join("\n");
    if (slot) flash("Touch the YubiKey if it blinks");
    forgetPassword();
    // The locale decides how it reads and writes text.
    const env = { ...process.env, LC_ALL: "C.UTF-8" };
    const command = ["keepassxc-cli", verb, ...keys, ...options, "--", database, ...operands];
    const output = await runManager(command, `${input}\n`, env).catch((error) => {
      const isWrongKey = errorMessage(error).includes("Invalid credentials");
      throw isWrongKey ? new UserError(`Wrong password or key for ${abbreviatePath(database)}`) : error;
    });
    const timer = setTimeout(forgetPassword, buffer.setting("keepassxcUnlockSeconds") * 1000).unref();
    unlocked = { database, password, timer };
    chosenDatabase ??= buffer.setting("keepassxcDatabase") ? undefined : database;
    return output;
  };

  const toEntry = ({ Group, Title, Username, Password, URL: url }: Row): Entry => {
    const name = [...Group.split("/").slice(1), Title].join("/");
    const sites = [url.trim() || siteInName(Title) || []].flat();
    // The export leaves a reference to another entry's field as it is.
    const resolve = async (value: string, attribute: string): Promise<string> =>
      value.includes("{REF:") ? (await cli("show", ["-s", "-a", attribute], [name])).replace(/\n$/, "") : value;
    const read: Entry["read"] = async () => ({
      name,
      sites,
      username: await resolve(Username, "UserName"),
      password: await resolve(Password, "Password"),
    });
    return { name, sites, read };
  };

  return {
    // Only an export gives every entry's URL for one unlocking, and so for one touch of a YubiKey.
    async list() {
      const text = await cli("export", ["--format=csv"]);
      const rows = await Promise.try(() => parse<Row>(text, { columns: true })).catch(() => {
        // The parser's own message quotes the text.
        throw new UserError("keepassxc-cli's export cannot be read");
      });
      return rows.map(toEntry).filter(({ name }) => !name.startsWith("Recycle Bin/"));
    },
    async add({ name, username, password: secret, sites: [url = ""] }) {
      const groups = name.split("/").slice(0, -1);
      const known = groups.length > 0 ? (await cli("ls", ["--recursive", "--flatten"])).split("\n") : [];
      for (const index of groups.keys()) {
        const group = groups.slice(0, index + 1).join("/");
        if (!known.includes(`${group}/`)) await cli("mkdir", [], [group]);
      }
      await cli("add", ["--password-prompt", `--username=${username}`, `--url=${url}`], [name], secret);
    },
    change: async (name, secret) => void (await cli("edit", ["--password-prompt"], [name], secret)),
  };
}
