export type Undo = () => void;

const undos = new Map<string, { undo: Undo; site: Error }[]>();
/** The files that are loading, the latest last. Their loads may overlap without nesting. */
const loading: { name: string }[] = [];
const keelSource = new URL("..", import.meta.url).pathname;

export function currentOwner(): string | undefined {
  return loading.at(-1)?.name;
}

/** Records how to take back a definition, for when the file that is now loading is loaded again. */
export function own(undo: Undo): Undo {
  const owner = currentOwner();
  if (owner === undefined) return undo;
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 40;
  undos.get(owner)?.push({ undo, site: new Error() });
  Error.stackTraceLimit = limit;
  return undo;
}

/**
 * A part of Keel that is first needed while a user's file loads makes its definitions then, and never again.
 * They are known by their stack, which begins in the nameless top level of one of Keel's own files.
 */
function isBuiltIn({ stack = "" }: Error): boolean {
  const [ownFrames = ""] = stack.split(/\n\s+at (?:unknown$|async )/m);
  const outermost = ownFrames.split("\n").findLast((frame) => frame.includes("/"));
  return /^\s+at (?:<anonymous> \()?(\/.*)/.exec(outermost ?? "")?.[1]?.startsWith(keelSource) ?? false;
}

/** Takes back everything that `name` defined. */
export function disown(name: string): void {
  for (const { undo, site } of undos.get(name)?.reverse() ?? []) if (!isBuiltIn(site)) undo();
  undos.delete(name);
}

/** Runs `define` as `name`, adding to what `name` has defined. */
export async function asOwner<T>(name: string, define: () => T | Promise<T>): Promise<T> {
  const entry = { name };
  if (!undos.has(name)) undos.set(name, []);
  loading.push(entry);
  try {
    return await define();
  } finally {
    removeFrom(loading, entry);
  }
}

/** Runs `load` as `name`, after taking back what `name` defined the last time. */
export function withOwner<T>(name: string, load: () => Promise<T>): Promise<T> {
  disown(name);
  return asOwner(name, load);
}

export function removeFrom<T>(list: T[], item: T): void {
  const index = list.indexOf(item);
  if (index >= 0) list.splice(index, 1);
}
