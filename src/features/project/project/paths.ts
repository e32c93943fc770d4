// Lists a project's files, and filters a hundred thousand of them between two keys. Touching that many strings is too
// slow, so most are ruled out by numbers that lie side by side in memory.

import { Matcher } from "keel/core";
import { listFiles } from "./ripgrep";

const mostShown = 300;
const mostScattered = 100;
/** Scattered letters are looked for only when there are fewer literal matches than this. */
const enoughLiteral = 30;
/** The 32-bit numbers in a signature. */
const width = 8;

/** Sets a bit for each character of a text, and one for each pair. A text that holds another has all of its bits. */
function sign(text: string, signatures = new Int32Array(width), index = 0): Int32Array {
  const set = (value: number): void => {
    const bit = Math.imul(value, 0x9e3779b1) >>> 24;
    (signatures[index * width + (bit >> 5)] as number) |= 1 << bit;
  };
  for (let at = 0, previous = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    set(code);
    if (at > 0) set(previous * 251 + code);
    previous = code;
  }
  return signatures;
}

function mayHold(signatures: Int32Array, index: number, wanted: Int32Array): boolean {
  for (let at = 0; at < width; at++)
    if (~(signatures[index * width + at] as number) & (wanted[at] as number)) return false;
  return true;
}

function mayHoldAny(signatures: Int32Array, index: number, wanted: readonly Int32Array[]): boolean {
  for (const one of wanted) if (mayHold(signatures, index, one)) return true;
  return false;
}

/** The low byte of each character. What that confuses is told apart afterwards. */
const bytesOf = (text: string): Uint8Array => Buffer.from(text, "latin1");

export class PathIndex {
  /** The shortest first, so that a search can stop when it has enough. */
  readonly #paths: readonly string[];
  readonly #ofPaths: Int32Array;
  /** Of each file's name, with a slash before it. */
  readonly #ofNames: Int32Array;
  /** All paths in lower case, and where each starts. */
  readonly #bytes: Uint8Array;
  readonly #starts: Int32Array;
  /** The last search for scattered letters. A longer input can match only what that found, or had not reached. */
  #last = { input: "", found: [] as number[], reached: 0 };

  constructor(paths: readonly string[]) {
    const byLength = Map.groupBy(paths, ({ length }) => length);
    this.#paths = [...byLength].sort(([a], [b]) => a - b).flatMap(([, group]) => group.sort());
    const lower = this.#paths.map((path) => path.toLowerCase());
    const ofPaths = new Int32Array(paths.length * width);
    const ofNames = new Int32Array(paths.length * width);
    this.#starts = new Int32Array(paths.length + 1);
    let end = 0;
    lower.forEach((path, index) => {
      sign(path, ofPaths, index);
      sign(`/${path.slice(path.lastIndexOf("/") + 1)}`, ofNames, index);
      end += path.length;
      this.#starts[index + 1] = end;
    });
    this.#ofPaths = ofPaths;
    this.#ofNames = ofNames;
    this.#bytes = bytesOf(lower.join(""));
  }

  /** Files whose name starts with a word, then those whose name has one, then their folders, then scattered letters. */
  filter(input: string): readonly string[] {
    const typed = input.split(/\s+/).filter(Boolean);
    if (typed.length === 0) return this.#paths.slice(0, mostShown);
    const literal = this.#literal(typed);
    if (literal.length >= enoughLiteral) return literal;
    const scattered = this.#scattered(typed.join(" ").toLowerCase()).filter((path) => !literal.includes(path));
    return [...literal, ...new Matcher(scattered, (path) => [path]).filter(input)];
  }

  #literal(typed: readonly string[]): string[] {
    const words = typed.map((word) => word.toLowerCase());
    const exact = typed.filter((word, index) => word !== words[index]);
    const spelled = words.map(bytesOf);
    const all = new Int32Array(width);
    for (const word of words) sign(word, all);
    const [inside, first] = [words.map((word) => sign(word)), words.map((word) => sign(`/${word}`))];
    const [starting, having, other]: [string[], string[], string[]] = [[], [], []];
    for (let index = 0; index < this.#paths.length && starting.length < mostShown; index++) {
      if (!mayHold(this.#ofPaths, index, all)) continue;
      // With enough of a lesser kind, only a better one is worth a look.
      const better = having.length >= mostShown ? first : other.length >= mostShown ? inside : undefined;
      if (better && !mayHoldAny(this.#ofNames, index, better)) continue;
      if (!this.#hasEach(index, spelled)) continue;
      const path = this.#paths[index] as string;
      const lower = path.toLowerCase();
      if (!words.every((word) => lower.includes(word)) || !exact.every((word) => path.includes(word))) continue;
      const name = lower.slice(lower.lastIndexOf("/") + 1);
      const inName = words.filter((word) => name.includes(word));
      (inName.some((word) => name.startsWith(word)) ? starting : inName.length > 0 ? having : other).push(path);
    }
    return [...starting, ...having, ...other].slice(0, mostShown);
  }

  #hasEach(index: number, words: readonly Uint8Array[]): boolean {
    const bytes = this.#bytes;
    for (const word of words) {
      const last = (this.#starts[index + 1] as number) - word.length;
      let matched = 0;
      for (let at = this.#starts[index] as number; at <= last && matched < word.length; at++) {
        for (matched = 0; matched < word.length && bytes[at + matched] === word[matched]; ) matched++;
      }
      if (matched < word.length) return false;
    }
    return true;
  }

  #hasInOrder(index: number, letters: Uint8Array): boolean {
    const bytes = this.#bytes;
    const end = this.#starts[index + 1] as number;
    let at = this.#starts[index] as number;
    for (let next = 0; next < letters.length; next++) {
      const letter = letters[next];
      while (at < end && bytes[at] !== letter) at++;
      if (at++ >= end) return false;
    }
    return true;
  }

  #scattered(input: string): string[] {
    const words = input.split(" ").map(bytesOf);
    const letters = new Int32Array(width);
    for (const letter of input.replaceAll(" ", "")) sign(letter, letters);
    const fits = (index: number): boolean =>
      mayHold(this.#ofPaths, index, letters) && words.every((word) => this.#hasInOrder(index, word));
    const goesOn = input.startsWith(this.#last.input);
    const found = goesOn ? this.#last.found.filter(fits) : [];
    let reached = goesOn ? this.#last.reached : 0;
    for (; reached < this.#paths.length && found.length < mostScattered; reached++)
      if (fits(reached)) found.push(reached);
    this.#last = { input, found, reached };
    return found.map((index) => this.#paths[index] as string);
  }
}

let latest: { fingerprint: number; index: PathIndex } | undefined;

/** The files under a folder as they are now, as paths from it. */
export async function indexFiles(root: string): Promise<PathIndex> {
  const paths = await listFiles(root);
  // A sum, since they come in another order each time.
  const fingerprint = paths.reduce((sum, path) => sum + Bun.hash.xxHash32(path), 0);
  if (latest?.fingerprint !== fingerprint) latest = { fingerprint, index: new PathIndex(paths) };
  return latest.index;
}
