import { parseKeys } from "./key";
import { own, removeFrom, type Undo } from "./owner";
import { redraw } from "./redraw";

/** A command's name, a name with arguments, or a function. */
export type Binding = string | readonly [command: string, ...args: unknown[]] | (() => unknown);

/**
 * Key sequences and what they run. `a | b` gives two sequences one binding, `null` unbinds,
 * and a keymap puts its present bindings under the sequence as a prefix.
 */
export type Bindings = Readonly<Record<string, Binding | Keymap | null>>;

type Layer = [sequence: string, binding: Binding | null][];

/** The layers that were defined after Keel's own. */
const usersLayers = new WeakSet<Layer>();
let areUsers = false;

/** Says that every binding from now on is the user's. */
export function endBuiltInKeys(): void {
  areUsers = true;
}

function toLayer(bindings: Bindings): Layer {
  const layer = Object.entries(bindings).flatMap(([spellings, binding]) =>
    spellings.split(/(?<=\S) \| (?=\S)/).flatMap((spelling): Layer => {
      const sequence = parseKeys(spelling).join(" ");
      if (!(binding instanceof Keymap)) return [[sequence, binding]];
      return [...binding.entries].map(([rest, inner]) => [`${sequence} ${rest}`, inner]);
    }),
  );
  if (areUsers) usersLayers.add(layer);
  return layer;
}

function prefixesOf(sequence: string): string[] {
  const keys = sequence.split(" ");
  return keys.slice(1).map((_, index) => keys.slice(0, index + 1).join(" "));
}

export function bindingName(binding: Binding): string {
  if (typeof binding === "function") return binding.name || "function";
  return typeof binding === "string" ? binding : binding.join(" ");
}

/** Binds key sequences to commands or functions. As a binding itself, it puts its keys under a prefix. */
export class Keymap {
  readonly #layers: Layer[] = [];
  #compiled: { entries: Map<string, Binding>; prefixes: Set<string> } | undefined;

  constructor(
    readonly name: string,
    bindings?: Bindings,
  ) {
    if (bindings) this.#layers.push(toLayer(bindings));
  }

  define(bindings: Bindings): Undo {
    const layer = toLayer(bindings);
    const changed = (): void => {
      this.#compiled = undefined;
      redraw();
    };
    this.#layers.push(layer);
    changed();
    return own(() => {
      removeFrom(this.#layers, layer);
      changed();
    });
  }

  get entries(): ReadonlyMap<string, Binding> {
    return this.#compile().entries;
  }

  /** Whether the user has bound this key, or a sequence that starts with it. */
  isUsers(key: string): boolean {
    const starts = ([sequence, binding]: Layer[number]): boolean => binding !== null && sequence.split(" ")[0] === key;
    return this.#layers.some((layer) => usersLayers.has(layer) && layer.some(starts));
  }

  isPrefix(sequence: string): boolean {
    return this.#compile().prefixes.has(sequence);
  }

  /** A sequence is a binding or a prefix, never both: the later definition displaces the earlier. */
  #compile(): { entries: Map<string, Binding>; prefixes: Set<string> } {
    if (this.#compiled) return this.#compiled;
    const entries = new Map<string, Binding>();
    for (const [sequence, binding] of this.#layers.flat()) {
      for (const other of entries.keys()) if (other.startsWith(`${sequence} `)) entries.delete(other);
      if (binding === null) {
        entries.delete(sequence);
        continue;
      }
      for (const prefix of prefixesOf(sequence)) entries.delete(prefix);
      entries.set(sequence, binding);
    }
    this.#compiled = { entries, prefixes: new Set([...entries.keys()].flatMap(prefixesOf)) };
    return this.#compiled;
  }
}
