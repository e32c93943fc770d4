// The snippet syntax of the Language Server Protocol. Whatever does not fit its grammar is text.

/** A part of a transform's replacement: text, or a group of the match. */
export type Format =
  string | { readonly group: number; readonly casing?: string; readonly present?: string; readonly absent?: string };

export interface Transform {
  readonly pattern: RegExp;
  readonly format: readonly Format[];
}

/** A tab stop, if its name is a number, or else a variable. */
export interface Slot {
  readonly name: number | string;
  readonly children: readonly Part[];
  readonly choices?: readonly string[];
  readonly transform?: Transform;
}

export type Part = string | Slot;

const name = "(\\d+|[A-Za-z_]\\w*)";
const bare = new RegExp(`\\$${name}|\\$\\{${name}\\}`, "y");
const opening = new RegExp(`\\$\\{${name}([:|/])`, "y");
const upToBrace = String.raw`((?:\\[$}\\]|[^\\}])+)`;
const formatGroup = new RegExp(
  String.raw`\$(\d+)|\$\{(\d+)(?:|:/([A-Za-z_]\w*)|:\+${upToBrace}|:\?((?:\\[$}\\:]|[^\\:])*):${upToBrace}|:-?(?![/+?])${upToBrace})\}`,
  "y",
);

const nameOf = (text: string): Slot["name"] => (/^\d/.test(text) ? Number(text) : text);
const unescaped = (text?: string): string | undefined => text?.replace(/\\(.)/gs, "$1");

class Parser {
  #at = 0;
  /** Where slots start that never close. Trying them again would take exponential time. */
  readonly #unclosed = new Set<number>();

  constructor(private readonly source: string) {}

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.source);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  /** The parts up to the end, or if `nested` up to a closing brace. */
  parts(nested = false): Part[] {
    const parts: Part[] = [];
    while (this.#at < this.source.length && !(nested && this.source[this.#at] === "}")) {
      const part = this.#slot() ?? this.#take(/\\([$}\\])|(.[^$}\\]*)/sy)?.findLast((text) => text) ?? "";
      const last = parts.at(-1);
      if (typeof part === "string" && typeof last === "string") parts[parts.length - 1] = last + part;
      else parts.push(part);
    }
    return parts;
  }

  #slot(): Slot | undefined {
    const start = this.#at;
    const plain = this.#take(bare);
    if (plain) return { name: nameOf(plain[1] ?? plain[2] ?? ""), children: [] };
    const [, text, sign] = (!this.#unclosed.has(start) && this.#take(opening)) || [];
    if (!text) return undefined;
    const name = nameOf(text);
    const rest = sign === ":" ? { children: this.parts(true) } : sign === "|" ? this.#choices(name) : this.#transform();
    if (rest && this.#take(/\}/y)) return { name, ...rest };
    this.#unclosed.add(start);
    this.#at = start;
    return undefined;
  }

  #choices(name: Slot["name"]): Omit<Slot, "name"> | undefined {
    if (typeof name !== "number" || name === 0) return undefined;
    const choices: string[] = [];
    for (;;) {
      const [, choice, end] = this.#take(/((?:\\[,|\\]|\\(?![,|\\])|[^,|\\])+)([,|])/y) ?? [];
      if (!choice) return undefined;
      choices.push(choice.replace(/\\([,|\\])/g, "$1"));
      if (end === "|") return { choices, children: choices.slice(0, 1) };
    }
  }

  #transform(): Omit<Slot, "name"> | undefined {
    const source = this.#take(/((?:\\.|[^\\/])*)\//sy)?.[1];
    if (source === undefined) return undefined;
    const format: Format[] = [];
    while (!this.#take(/\//y)) {
      const part = this.#group() ?? this.#take(/\\([$\\/])|(.)/sy)?.findLast((text) => text);
      if (part === undefined) return undefined;
      format.push(part);
    }
    try {
      return { children: [], transform: { pattern: new RegExp(source, this.#take(/[a-z]*/y)?.[0]), format } };
    } catch {
      return undefined;
    }
  }

  #group(): Format | undefined {
    const [whole, short, long, casing, only, present, absent, fallback] = this.#take(formatGroup) ?? [];
    if (!whole) return undefined;
    const group = Number(short ?? long);
    return { group, casing, present: unescaped(only ?? present), absent: unescaped(absent ?? fallback) };
  }
}

export function parseSnippet(source: string): Part[] {
  return new Parser(source.replace(/\r\n?/g, "\n")).parts();
}
