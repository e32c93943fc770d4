import { defineTables, Hook } from "keel/core";

export interface Decision {
  readonly origin: string;
  readonly permission: string;
  readonly allowed: boolean;
  /** Made in a nosave buffer: it counts only in those, and only until Keel exits. */
  readonly nosave: boolean;
}

/** What a site may be allowed, each with the words that ask for it. */
export const permissions = {
  location: "know your location",
  "camera-microphone": "use your camera or microphone",
  notifications: "show notifications",
  clipboard: "read the clipboard",
  downloads: "download many files",
  popups: "open popups by itself",
  devices: "use input devices",
  storage: "keep files on this machine",
} as const;

export type Permission = keyof typeof permissions;

export const decisionsChanged = new Hook<[origin: string, permission: string]>("A decision was made or revoked.");

const database = defineTables("permissions", [
  "CREATE TABLE permissions (origin TEXT NOT NULL, permission TEXT NOT NULL, allowed INTEGER NOT NULL, PRIMARY KEY (origin, permission))",
]);

const unsaved = new Map<string, Decision>();

export function listDecisions(): Decision[] {
  const rows = database()
    .query<{ origin: string; permission: string; allowed: number }, []>("SELECT * FROM permissions ORDER BY 1, 2")
    .all();
  return [...rows.map((row) => ({ ...row, allowed: !!row.allowed, nosave: false })), ...unsaved.values()];
}

export function decisionOn(origin: string, permission: Permission, nosave: boolean): boolean | undefined {
  return listDecisions().find(
    (other) => other.origin === origin && other.permission === permission && other.nosave === nosave,
  )?.allowed;
}

export async function decide(decision: Decision): Promise<void> {
  const { origin, permission, allowed, nosave } = decision;
  if (nosave) unsaved.set(`${origin} ${permission}`, decision);
  else database().run("INSERT OR REPLACE INTO permissions VALUES (?, ?, ?)", [origin, permission, Number(allowed)]);
  await decisionsChanged.run(origin, permission);
}

export async function revoke(origin: string, permission: string): Promise<void> {
  unsaved.delete(`${origin} ${permission}`);
  database().run("DELETE FROM permissions WHERE origin = ? AND permission = ?", [origin, permission]);
  await decisionsChanged.run(origin, permission);
}

/** The origin that decisions about a URL are kept under. Local files and opaque origins have none. */
export function originOf(url: string): string | undefined {
  const origin = URL.parse(url)?.origin;
  return origin && /^https?:/.test(origin) && !origin.endsWith(".invalid") ? origin : undefined;
}
