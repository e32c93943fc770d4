// The lock file lies in the config folder, so that it can be kept with the config and give the same versions elsewhere.

import { existsSync } from "node:fs";
import { errorMessage, readFileText, UserError, writeFileSafely, z } from "keel/core";
import { lockPath } from "./paths";
import { sourceSchema } from "./source";

const entrySchema = z.looseObject({
  source: sourceSchema,
  /** The commit, or the version from npm. */
  pin: z
    .string()
    .regex(/^\w[\w.+-]*$/)
    .optional(),
  /** Added by `package-install`, so it loads without a `usePackage`. */
  installed: z.boolean().optional(),
  /** Bun's lock file for what came from npm, which pins the dependencies too. */
  tree: z.record(z.string(), z.unknown()).optional(),
});

const lockSchema = z.looseObject({
  version: z.literal(1, "Only version 1 is known to this Keel"),
  packages: z.record(z.string(), entrySchema),
});

export type LockEntry = z.infer<typeof entrySchema>;

/** The JSON parser does not say where it stopped, but the JavaScript one does. Nothing is run. */
function faultyLine(text: string): string {
  try {
    new Bun.Transpiler({ loader: "js" }).scan(`(${text}\n)`);
    return "";
  } catch (error) {
    const first = error instanceof AggregateError ? error.errors[0] : error;
    return first?.position ? `:${first.position.line}` : "";
  }
}

function read(): z.infer<typeof lockSchema> {
  const text = existsSync(lockPath()) ? readFileText(lockPath()) : "";
  if (!text.trim()) return { version: 1, packages: {} };
  try {
    return lockSchema.parse(Bun.JSONC.parse(text));
  } catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
    const line = issue ? "" : faultyLine(text);
    const cause = issue ? `${issue.message} at ${issue.path.join(".")}` : errorMessage(error);
    throw new UserError(`Cannot read ${lockPath()}${line}, which is left as it is: ${cause}`);
  }
}

export function lockEntries(): Map<string, LockEntry> {
  return new Map(Object.entries(read().packages));
}

/** Sets one package's entry, or with none removes it. */
export function writeEntry(name: string, entry: LockEntry | undefined): void {
  const lock = read();
  const packages = new Map(Object.entries(lock.packages));
  if (Bun.deepEquals(packages.get(name), entry)) return;
  if (entry) packages.set(name, entry);
  else packages.delete(name);
  const sorted = Object.fromEntries([...packages].sort(([a], [b]) => (a < b ? -1 : 1)));
  writeFileSafely(lockPath(), `${JSON.stringify({ ...lock, packages: sorted }, null, 2)}\n`);
}
