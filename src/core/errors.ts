import { join } from "node:path";

/** An expected refusal. It is shown as its message alone, with no source location. */
export class UserError extends Error {
  override name = "UserError";
}

/** Thrown out of a prompt that the user left. It ends the calling command quietly. */
export class Cancelled extends Error {
  override name = "Cancelled";
  constructor() {
    super("Cancelled");
  }
}

export interface SourceLocation {
  file: string;
  line: number;
  column: number;
}

/** The frames of a stack trace that lie in files, innermost first. */
export function stackLocations(stack: string | undefined): SourceLocation[] {
  return [...(stack ?? "").matchAll(/^\s+at (?:.*? \()?(?:file:\/\/)?(\/.*?)(?:\?[^:]*)?:(\d+)(?::(\d+))?\)?$/gm)].map(
    ([, file = "", line, column]) => ({ file, line: Number(line), column: Number(column ?? 1) }),
  );
}

export const keelSource = join(import.meta.dir, "../");

/** The first frame outside Keel's own source and libraries is the one that a user can act on. */
export function blamedLocation(error: unknown): SourceLocation | undefined {
  if (error instanceof BuildMessage || error instanceof ResolveMessage) return error.position ?? undefined;
  const frames = error instanceof Error ? stackLocations(error.stack) : [];
  return frames.find(({ file }) => !file.startsWith(keelSource) && !file.includes("/node_modules/")) ?? frames[0];
}

export function errorMessage(error: unknown): string {
  return typeof error === "object" && error && "message" in error ? String(error.message) : String(error);
}

/** Each may put into words an error that a library throws from many places. */
export const explainers: ((error: unknown) => string | undefined)[] = [];

/** One line for a person: the cause and, for a fault in code, its file and line. */
export function describeError(error: unknown, locate = !(error instanceof UserError)): string {
  // Bun reports the syntax errors of one file as an AggregateError.
  if (error instanceof AggregateError && error.errors[0]) return describeError(error.errors[0], locate);
  const [explained] = explainers.flatMap((explain) => explain(error) ?? []);
  if (explained) return explained;
  const place = locate ? blamedLocation(error) : undefined;
  return place ? `${errorMessage(error)} (${place.file}:${place.line})` : errorMessage(error);
}
