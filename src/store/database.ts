import { Database } from "bun:sqlite";
import { errorMessage, UserError } from "../core/errors";
import { atExit } from "../core/exit";
import { currentProfile, profilePath } from "./profile";

let shared: Database | undefined;

function open(): Database {
  const path = currentProfile().nosave ? ":memory:" : profilePath("keel.sqlite");
  try {
    const database = new Database(path, { strict: true });
    database.run(`PRAGMA busy_timeout = 3000; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
      PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;
      CREATE TABLE IF NOT EXISTS schema_versions (name TEXT PRIMARY KEY, version INTEGER NOT NULL)`);
    atExit(() => database.run("PRAGMA wal_checkpoint(TRUNCATE)"));
    return database;
  } catch (error) {
    throw new UserError(`Cannot open ${path}: ${errorMessage(error)}`);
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
    if (ready) return ready;
    shared ??= open();
    migrate(shared, name, migrations);
    ready = shared;
    return ready;
  };
}
