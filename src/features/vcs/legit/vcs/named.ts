// The programs that a Mercurial or Fossil repository names. Neither system can say so without running some of them.

import { Database } from "bun:sqlite";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { checkReadable, readFileText } from "keel/core";

const harmless = /^(paths\..*|phases\..*|web\..*|ui\.(username|verbose|ignore.*)|hostsecurity\..*|auth\..*)$/;

/** An extension can give any setting a meaning, so all count but those that are known to be harmless. */
export function namedByMercurial(root: string): string[] {
  const named = [".hgsub", ".hg/sharedpath", ".hg/hgrc-not-shared"].filter((name) => existsSync(join(root, name)));
  const file = join(root, ".hg/hgrc");
  let section = "";
  for (const line of existsSync(file) ? readFileText(file).split("\n") : []) {
    if (/^\s*([#;]|$)/.test(line)) continue;
    const heading = /^\[([^[\]]+)\]\s*$/.exec(line)?.[1];
    section = heading ?? section;
    const name = line.startsWith("%") ? line.trim() : `${section}.${line.split("=")[0]?.trim()}`;
    if (!heading && !harmless.test(name)) named.push(name);
  }
  return named;
}

function rows(file: string, query: string): { name: string; value: string }[] {
  checkReadable(file, Number.POSITIVE_INFINITY);
  using database = new Database(file, { readonly: true });
  database.run("pragma busy_timeout = 5000");
  return database.query<{ name: string; value: string }, []>(query).all();
}

/** Keel gives its own differ and opens no browser, so the settings for those do not count. */
export function namedByFossil(root: string): string[] {
  const checkout = [".fslckout", "_FOSSIL_"].map((name) => join(root, name)).filter(existsSync);
  const settings = "select name, cast(value as text) as value from";
  const repositories = checkout.flatMap((file) => rows(file, `${settings} vvar where name = 'repository'`));
  return repositories
    .map(({ value }) => resolve(root, value))
    .filter(existsSync)
    .flatMap((file) => rows(file, `${settings} config`))
    .filter(({ name, value }) => {
      const runs = /^(hooks|th1-hooks|tcl|editor|(?!g?diff-).*-command)$/.test(name);
      return runs && !/^(|0|off|no|false|\[\])$/i.test(value ?? "");
    })
    .map(({ name }) => name);
}
