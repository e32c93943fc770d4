import { Database } from "bun:sqlite";
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { errorMessage, UserError } from "../core/errors";
import { atExit } from "../core/exit";
import { reportError } from "../core/message";
import { isEncrypted, readStored, writeStored } from "./file";
import { currentProfile, lockProfile, profilePath } from "./profile";

const encryptDelayMs = 2000;

let shared: Database | undefined;
let onUse: (() => void) | undefined;

/** SQLite cannot encrypt, so this database lives in memory and is written whole, soon after each use that changed it. */
function openEncrypted(path: string): Database {
  lockProfile();
  const bytes = readStored(path);
  // Bytes 18 and 19 of the header say whether there is a write-ahead log, which a database in memory cannot have.
  const database = bytes?.length
    ? Database.deserialize(bytes.fill(1, 18, 20), { strict: true })
    : new Database(":memory:", { strict: true });
  const changes = (): unknown => database.query("SELECT total_changes()").values()[0]?.[0];
  let saved = changes();
  let timer: Timer | undefined;
  const save = (): void => {
    timer = undefined;
    if (changes() !== saved) writeStored(path, database.serialize());
    saved = changes();
  };
  onUse = () => {
    if (!timer) timer = setTimeout(() => Promise.try(save).catch(reportError), encryptDelayMs).unref();
  };
  process.on("exit", save);
  return database;
}

function openPlain(path: string): Database {
  if (path !== ":memory:") mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  return new Database(path, { strict: true });
}

function open(): Database {
  const path = currentProfile().nosave ? ":memory:" : profilePath("keel.sqlite");
  try {
    const database = isEncrypted(path) ? openEncrypted(path) : openPlain(path);
    database.run(`PRAGMA busy_timeout = 3000; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
      PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;
      CREATE TABLE IF NOT EXISTS schema_versions (name TEXT PRIMARY KEY, version INTEGER NOT NULL)`);
    atExit(() => database.run("PRAGMA wal_checkpoint(TRUNCATE)"));
    return database;
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`Cannot open ${path}: ${errorMessage(error)}`);
  }
}

export function migrate(database: Database, name: string, migrations: readonly string[]): void {
  const version = (): number =>
    database.query<{ version: number }, [string]>("SELECT version FROM schema_versions WHERE name = ?").get(name)
      ?.version ?? 0;
  if (version() > migrations.length) {
    throw new UserError(`The ${name} data in ${database.filename} is from a newer Keel, and is left as it is`);
  }
  if (version() === migrations.length) return;
  const upgrade = database.transaction(() => {
    for (const migration of migrations.slice(version())) database.run(migration);
    database.run("INSERT OR REPLACE INTO schema_versions VALUES (?, ?)", [name, migrations.length]);
  });
  upgrade.immediate();
}

/**
 * Declares a feature's tables in the profile's database, and returns a function that gives the database with them
 * up to date. Their version is the number of migrations, so a released migration is never changed, only followed.
 */
export function defineTables(name: string, migrations: readonly string[]): () => Database {
  let ready: Database | undefined;
  return () => {
    shared ??= open();
    onUse?.();
    if (!ready) migrate(shared, name, migrations);
    ready = shared;
    return ready;
  };
}
