export type Undo = () => void;

const undos = new Map<string, Undo[]>();
let owner: string | undefined;

export function currentOwner(): string | undefined {
  return owner;
}

/** Records how to take back a definition, for when the file that is now loading is loaded again. */
export function own(undo: Undo): Undo {
  if (owner !== undefined) undos.get(owner)?.push(undo);
  return undo;
}

/** Takes back everything that `name` defined. */
export function disown(name: string): void {
  for (const undo of undos.get(name)?.reverse() ?? []) undo();
  undos.delete(name);
}

/** Runs `load` as `name`, after taking back what `name` defined the last time. */
export async function withOwner<T>(name: string, load: () => Promise<T>): Promise<T> {
  disown(name);
  undos.set(name, []);
  const outer = owner;
  owner = name;
  try {
    return await load();
  } finally {
    owner = outer;
  }
}

export function removeFrom<T>(list: T[], item: T): void {
  const index = list.indexOf(item);
  if (index >= 0) list.splice(index, 1);
}
