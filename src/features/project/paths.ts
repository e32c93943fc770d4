// Lists a project's files, and filters a hundred thousand of them between two keys.

import { isDirectory, Matcher, UserError } from "keel";
import { ripgrepCommand } from "./ripgrep";

const mostShown = 300;
/** Scattered letters are looked for only when there are fewer literal matches than this. */
const enoughLiteral = 30;

/** A bit for each character in a text. Most paths are ruled out by this alone. */
function maskOf(lower: string): number {
  let mask = 0;
  for (let at = 0; at < lower.length; at++) {
    const code = lower.charCodeAt(at);
    mask |= 1 << (code >= 97 && code <= 122 ? code - 97 : 26 + (code % 6));
  }
  return mask;
}

function hasAll(text: string, parts: readonly string[]): boolean {
  for (const part of parts) if (!text.includes(part)) return false;
  return true;
}

function hasInOrder(text: string, letters: readonly string[]): boolean {
  let at = 0;
  for (const letter of letters) {
    at = text.indexOf(letter, at) + 1;
    if (at === 0) return false;
  }
  return true;
}

export class PathIndex {
  /** The shortest first, so that a search can stop when it has enough. */
  readonly #paths: readonly string[];
  readonly #lower: readonly string[];
  readonly #masks: Int32Array;
  readonly #nameStarts: Int32Array;

  constructor(paths: readonly string[]) {
    this.#paths = paths.toSorted().sort((a, b) => a.length - b.length);
    this.#lower = this.#paths.map((path) => path.toLowerCase());
    this.#masks = Int32Array.from(this.#lower, maskOf);
    this.#nameStarts = Int32Array.from(this.#lower, (path) => path.lastIndexOf("/") + 1);
  }

  /** Files whose name starts with a word, then those whose name has one, then their folders, then scattered letters. */
  filter(input: string): readonly string[] {
    const typed = input.split(/\s+/).filter(Boolean);
    if (typed.length === 0) return this.#paths.slice(0, mostShown);
    const words = typed.map((word) => word.toLowerCase());
    const exact = typed.filter((word, index) => word !== words[index]);
    const mask = maskOf(words.join(""));
    const [starting, having, other]: [string[], string[], string[]] = [[], [], []];
    for (let index = 0; index < this.#paths.length && starting.length < mostShown; index++) {
      if (((this.#masks[index] as number) & mask) !== mask) continue;
      const lower = this.#lower[index] as string;
      const path = this.#paths[index] as string;
      if (!hasAll(lower, words) || !hasAll(path, exact)) continue;
      const start = this.#nameStarts[index] as number;
      let tier = other;
      for (const word of words) {
        const at = lower.indexOf(word, start);
        if (at === start) tier = starting;
        else if (at > 0 && tier === other) tier = having;
      }
      if (tier.length < mostShown) tier.push(path);
    }
    const literal = [...starting, ...having, ...other].slice(0, mostShown);
    if (literal.length >= enoughLiteral) return literal;
    const scattered = this.#scattered(words, mask).filter((path) => !literal.includes(path));
    return [...literal, ...new Matcher(scattered, (path) => [path]).filter(input)];
  }

  #scattered(words: readonly string[], mask: number): string[] {
    const spelled = words.map((word) => [...word]);
    const found: string[] = [];
    for (let index = 0; index < this.#paths.length && found.length < mostShown; index++) {
      if (((this.#masks[index] as number) & mask) !== mask) continue;
      const lower = this.#lower[index] as string;
      if (spelled.every((letters) => hasInOrder(lower, letters))) found.push(this.#paths[index] as string);
    }
    return found;
  }
}

/** The files under a folder as they are now, as paths from it. */
export async function indexFiles(root: string): Promise<PathIndex> {
  if (!isDirectory(root)) throw new UserError(`No such folder: ${root}`);
  const child = Bun.spawn([...ripgrepCommand(), "--files", "--null"], { cwd: root, stderr: "ignore", timeout: 20_000 });
  // What follows the last separator is nothing, or a name that the time limit cut short.
  return new PathIndex((await new Response(child.stdout).text()).split("\0").slice(0, -1));
}
