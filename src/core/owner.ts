// Whose definition is it? What a user's file defines as it loads is taken back when the file is loaded again.

import { AsyncLocalStorage } from "node:async_hooks";
import { keelSource, stackLocations } from "./errors";

/** Takes back a definition. */
export type Undo = () => void;

interface Load {
  readonly name: string;
  /** Whether the load brought in a module. Bun runs one that `import()` asks for outside the caller's context. */
  readonly brought?: ((module: string) => boolean) | undefined;
}

const undos = new Map<string, { undo: Undo; isOwn(): boolean }[]>();
/** The loads that have not ended, the latest last. Other work goes on while they await. */
const loading: Load[] = [];
const context = new AsyncLocalStorage<Load | null>();

function callSite(): Error {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 40;
  const site = new Error();
  Error.stackTraceLimit = limit;
  return site;
}

function startsIn({ stack }: Error, load: Load): boolean {
  const outermost = stackLocations(stack).at(-1);
  return !!outermost && !!load.brought?.(outermost.file);
}

/** The load that the calling code is part of; `null` if it is part of none; nothing if only its stack can tell. */
function knownLoad(): Load | null | undefined {
  const load = context.getStore();
  return load && loading.find((other) => other === load);
}

export function currentOwner(): string | undefined {
  const load = knownLoad();
  if (load !== undefined) return load?.name;
  const site = loading.length > 0 && callSite();
  return site ? loading.findLast((other) => startsIn(site, other))?.name : undefined;
}

/** Records how to take back a definition, for when the file that makes it is loaded again. */
export function own(undo: Undo): Undo {
  const known = knownLoad();
  const candidates = loading.filter((load) => known === undefined || known === load);
  if (candidates.length === 0) return undo;
  // Reading a stack is the costly part, and waits until the file is unloaded.
  const site = callSite();
  for (const load of candidates) {
    undos.get(load.name)?.push({ undo, isOwn: () => (known ? !isBuiltIn(site) : startsIn(site, load)) });
  }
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
  for (const { undo, isOwn } of undos.get(name)?.reverse() ?? []) if (isOwn()) undo();
  undos.delete(name);
}

/** Runs `define` as `name`, adding to what `name` has defined. */
export async function asOwner<T>(name: string, define: () => T | Promise<T>, brought?: Load["brought"]): Promise<T> {
  const load = { name, brought };
  if (!undos.has(name)) undos.set(name, []);
  loading.push(load);
  try {
    return await context.run(load, define);
  } finally {
    removeFrom(loading, load);
  }
}

/** Runs `load` as `name`, after taking back what `name` defined the last time. */
export function withOwner<T>(name: string, load: () => Promise<T>, brought?: Load["brought"]): Promise<T> {
  disown(name);
  return asOwner(name, load, brought);
}

/** Makes the modules that run next, and all that they await, part of the load of `name`. */
export function enterLoad(name: string): void {
  context.enterWith(loading.findLast((load) => load.name === name) ?? null);
}

/** The file whose load the calling code is known to be part of. */
export function enteredLoad(): string | undefined {
  return knownLoad()?.name;
}

/** Starts something whose later events are nobody's, though a file that is loading may have needed it first. */
export function unowned<T>(start: () => T): T {
  return context.run(null, start);
}

export function removeFrom<T>(list: T[], item: T): void {
  const index = list.indexOf(item);
  if (index >= 0) list.splice(index, 1);
}
