// Chromium encrypts cookies with a key from the desktop's keyring, and deletes every cookie that it cannot decrypt.
// So before it sees a profile's cookies, it is given a copy of one of them and asked to read that.

import { Database } from "bun:sqlite";
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { endsWithin, ignore } from "../core/time";
import { temporaryPath } from "../store/temporary";
import { Browser } from "./browser";
import { sharedTemporaryPath } from "./confined";
import { attempt } from "./folder";
import type { LaunchOptions } from "./process";

/** A value starts with `v10` if it has Chromium's built-in key, which needs no keyring. */
const needsKeyring = "cast(substr(encrypted_value, 1, 3) as text) in ('v11', 'v12')";
/** With no window to ask in, a locked keyring may never answer. */
const unattendedMs = 10_000;
const trialName = "keel-key-trial";

/** The partitions lie at a depth that goes by the slashes in a base-64 name. */
function partitionsIn(folder: string): string[] {
  if (/\/(def|[\dA-F]{12})$/.test(folder)) return [folder];
  const entries = attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.filter((entry) => entry.isDirectory()).flatMap(({ name }) => partitionsIn(join(folder, name)));
}

/** The cookie files of the frames' partitions. Keel keeps nothing in Chromium's default one. */
function cookieFiles(folder: string): string[] {
  return partitionsIn(join(folder, "Default/Storage/ext"))
    .flatMap((partition) => ["Cookies", "Network/Cookies"].map((name) => join(partition, name)))
    .filter(existsSync);
}

interface Trial {
  /** A cookie file with that one cookie. */
  readonly bytes: Uint8Array;
  /** Its place in a data folder. */
  readonly name: string;
  readonly written: number;
}

/** Works on a copy: merely opening a database may write to it, to finish what a crash interrupted. */
function trialFrom(file: string): Trial | undefined {
  const copy = temporaryPath("cookies");
  try {
    for (const end of ["", "-journal", "-wal"]) if (existsSync(file + end)) copyFileSync(file + end, copy + end);
    using database = new Database(copy);
    const latest = database
      .query<{ id: number; written: number }, []>(
        `select rowid as id, last_update_utc as written from cookies where ${needsKeyring} order by 2 desc limit 1`,
      )
      .get();
    if (!latest) return undefined;
    database.run(`pragma journal_mode = off; delete from cookies where rowid != ${latest.id};
      update cookies set name = '${trialName}', path = '/${trialName}', top_frame_site_key = '', has_expires = 1,
        is_persistent = 1, expires_utc = (strftime('%s') + 11644473600 + 3600) * 1000000; vacuum`);
    const name = file.endsWith("/Network/Cookies") ? "Default/Network/Cookies" : "Default/Cookies";
    return { bytes: database.serialize(), name, written: latest.written };
  } finally {
    for (const end of ["", "-journal", "-wal", "-shm"]) rmSync(copy + end, { force: true });
  }
}

/** Chromium on `options.dataFolder`, if it can read the trial's cookie there. */
async function launchIfAble({ bytes, name }: Trial, options: LaunchOptions): Promise<Browser | undefined> {
  const file = join(options.dataFolder, name);
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  for (const end of ["-journal", "-wal"]) rmSync(file + end, { force: true });
  await Bun.write(file, bytes);
  const browser = await Browser.launch(options);
  const asking = browser.cdp.send("Storage.getCookies").catch(ignore);
  const answered = !options.headless || (await endsWithin(asking, unattendedMs));
  if (answered && (await asking)?.cookies.some((cookie) => cookie.name === trialName)) return browser;
  await browser.kill();
  return undefined;
}

/** Chromium picks a keyring by the desktop's name, which a job from cron or ssh lacks. */
function keyStores(): (string | undefined)[] {
  const hasWallet = existsSync(join(process.env.XDG_DATA_HOME ?? join(homedir(), ".local/share"), "kwalletd"));
  return [undefined, "gnome-libsecret", ...(hasWallet ? ["kwallet6", "kwallet5"] : [])];
}

/** Starts Chromium, unless it would not be able to read the cookies in its folder. */
export async function launchWithKeys(options: LaunchOptions): Promise<Browser | undefined> {
  const trials = cookieFiles(options.dataFolder).flatMap((file) => attempt(() => trialFrom(file)) ?? []);
  const [trial] = trials.sort((a, b) => b.written - a.written);
  if (!trial) return Browser.launch(options.headless ? { ...options, keyStore: "basic" } : options);
  for (const keyStore of keyStores()) {
    // A person waits for a window, so its own Chromium takes the trial. A job never touches a folder it cannot read.
    const dataFolder = options.headless
      ? sharedTemporaryPath(options.program, `trial-${crypto.randomUUID()}`)
      : options.dataFolder;
    const began = performance.now();
    const browser = await launchIfAble(trial, { ...options, dataFolder, keyStore });
    if (browser && !options.headless) return browser;
    await browser?.kill();
    if (browser) return Browser.launch({ ...options, keyStore });
    // The keyring was there, and was not unlocked. Another try would only ask again.
    if (performance.now() - began > unattendedMs / 2) break;
  }
  return undefined;
}

/** Deletes the cookies that need a keyring from a folder that no Chromium is using, and returns how many there were. */
export function deleteKeyringCookies(folder: string): number {
  return cookieFiles(folder).reduce((count, file) => {
    using database = new Database(file);
    return count + database.run(`delete from cookies where ${needsKeyring}`).changes;
  }, 0);
}
