import { Database, SQLiteError } from "bun:sqlite";
import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { errorMessage, explainers, stackLocations, UserError } from "../core/errors";
import { atExit } from "../core/exit";
import { reportError, warn } from "../core/message";
import { isEncrypted, readStored, writeStored } from "./file";
import { keelRoot } from "./paths";
import { currentProfile, lockProfile, profilePath } from "./profile";

const encryptDelayMs = 2000;
const versionsTable = "CREATE TABLE IF NOT EXISTS schema_versions (name TEXT PRIMARY KEY, version INTEGER NOT NULL)";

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

/** Stands in for data that cannot be used and must not be touched, so that going back and the like still work. */
function standIn(cause: string): Database {
  warn(`${cause}. It is left as it is, and what would be added to it lasts only until Keel exits`);
  const database = new Database(":memory:", { strict: true });
  database.run(`PRAGMA foreign_keys = ON; ${versionsTable}`);
  return database;
}

function damageIn(path: string, error: unknown): string | undefined {
  const isDamage = error instanceof SQLiteError && /NOTADB|CORRUPT/.test(error.code ?? "");
  return isDamage ? `${path} is damaged (${error.message}); move it away to start afresh` : undefined;
}

/** A user's script may have a database of its own. */
const fromFeature = (error: unknown): boolean =>
  error instanceof SQLiteError && !!stackLocations(error.stack)[0]?.file.startsWith(join(keelRoot, "src"));

function open(): Database {
  const path = currentProfile().nosave ? ":memory:" : profilePath("keel.sqlite");
  try {
    const database = isEncrypted(path) ? openEncrypted(path) : openPlain(path);
    database.run(`PRAGMA busy_timeout = 3000; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
      PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON; ${versionsTable}`);
    atExit(() => database.run("PRAGMA wal_checkpoint(TRUNCATE)"));
    // Damage further in shows only when a query meets it.
    explainers.push((error) => (fromFeature(error) ? damageIn(path, error) : undefined));
    return database;
  } catch (error) {
    const damage = damageIn(path, error);
    if (damage) return standIn(damage);
    throw error instanceof UserError ? error : new UserError(`Cannot open ${path}: ${errorMessage(error)}`);
  }
}

function versionOf(database: Database, name: string): number {
  const query = database.query<{ version: number }, [string]>("SELECT version FROM schema_versions WHERE name = ?");
  return query.get(name)?.version ?? 0;
}

export function migrate(database: Database, name: string, migrations: readonly string[]): void {
  const version = (): number => versionOf(database, name);
  if (version() >= migrations.length) return;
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
    if (ready) return ready;
    const isNewer = versionOf(shared, name) > migrations.length;
    const database = isNewer ? standIn(`The ${name} data in ${shared.filename} is from a newer Keel`) : shared;
    migrate(database, name, migrations);
    ready = database;
    return ready;
  };
}
