// Turns one of Vim's patterns into the source of a JavaScript one, for the `u` flag.

import { UserError } from "keel/core";

export interface Dialect {
  readonly magic: boolean;
  /** Signs that count as letters. */
  readonly wordSigns: string;
  /** What `~` matches. */
  readonly replacement: string | undefined;
}

export interface Translation {
  source: string;
  /** What `\c` or `\C` said. */
  ignoreCase?: boolean;
  /** How many line breaks a match may take in. */
  reach: number;
  /** Atoms such as `\%V` and `\%5l`, which test a place. Each has left an empty group named `at` and its index. */
  places: string[];
}

export const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
const member = (char: string): string => `\\u{${char.codePointAt(0)?.toString(16)}}`;

const [lineStart, lineEnd] = ["(?<![^\\n])", "(?![^\\n])"];
/** The text that a pattern is tried on may have its last line's break after it. */
const textEnd = "(?:(?=\\n(?![^]))|(?<!\\n)(?![^]))";
const letters = "\\p{L}\\p{M}\\p{Nd}_";
/** These scripts have no blanks between words, so a word also ends where the script does. */
const scripts = ["\\u3040-\\u309f", "\\u30a0-\\u30ff", "\\u3300-\\u9fff", "\\uac00-\\ud7a3", "\\p{Emoji_Presentation}"];

const classes: Readonly<Record<string, string>> = {
  s: " \\t",
  d: "0-9",
  w: "0-9A-Za-z_",
  a: "A-Za-z",
  l: "a-z",
  u: "A-Z",
  x: "0-9A-Fa-f",
  o: "0-7",
  h: "A-Za-z_",
};

const posix: Readonly<Record<string, string>> = {
  alnum: "0-9A-Za-z",
  alpha: "A-Za-z",
  blank: " \\t",
  cntrl: "\\0-\\t\\v-\\x1f\\x7f",
  digit: "0-9",
  graph: "!-~",
  lower: "\\p{Ll}",
  print: " -~\\xa0-\\u{10ffff}",
  punct: "!-\\/:-@\\[-`\\{-~",
  space: " \\t\\v-\\r",
  upper: "\\p{Lu}",
  xdigit: "0-9A-Fa-f",
  tab: "\\t",
  keyword: letters,
  ident: "\\w\\xc0-\\xff",
};

const controls: Readonly<Record<string, string>> = { e: "\x1b", t: "\t", r: "\r", b: "\b", n: "\n" };
const coded = /d\d+|o[0-7]{1,4}|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}/y;
/** Matches a collection after its `[`. */
export const collection = /\^?\]?(?:\[:\w+:\]|\[=.=\]|\\[\s\S]|[^\]])*\]/uy;

function decode(code: string): string {
  return String.fromCodePoint(
    Math.min(0x10ffff, Number.parseInt(code.slice(1), { d: 10, o: 8 }[code.charAt(0)] ?? 16)),
  );
}

/** The signs that are special without a backslash, by the letter that sets the level of magic. */
const bare: Readonly<Record<string, string>> = { v: "^$.*[~()|+?={@%<>&", m: "^$.*[~", M: "^$", V: "" };

class Translator {
  readonly result: Translation = { source: "", reach: 0, places: [] };
  #at = 0;
  #level: string;
  #groups = 0;
  #helpers = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {
    this.#level = dialect.magic ? "m" : "M";
    this.result.source = this.#alternatives();
    if (this.#at < text.length) this.#refuse("it has an unmatched \\)");
  }

  #refuse(reason: string): never {
    throw new UserError(`Invalid pattern ${this.text}: ${reason}`);
  }

  #eat(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  /** The next item. One with a special meaning has a backslash, however it was written. */
  #token(): string {
    for (let flag = this.#eat(/\\[vmMVcCZ]/y); flag; flag = this.#eat(/\\[vmMVcCZ]/y)) {
      const letter = flag.charAt(1);
      if (letter in bare) this.#level = letter;
      else if (letter !== "Z") this.result.ignoreCase ||= letter === "c";
    }
    const written = this.#eat(/\\?./suy) ?? "";
    const escaped = written.length > 1 && written.startsWith("\\");
    const char = escaped ? written.slice(1) : written;
    if (!char) return "";
    const special = bare.v?.includes(char) ? escaped !== bare[this.#level]?.includes(char) : escaped && /\w/.test(char);
    return special ? `\\${char}` : char;
  }

  #peek(): string {
    const [at, level] = [this.#at, this.#level];
    const token = this.#token();
    if (token) [this.#at, this.#level] = [at, level];
    return token;
  }

  #alternatives(): string {
    let [source, branch] = ["", this.#sequence()];
    for (let next = this.#peek(); next === "\\|" || next === "\\&"; next = this.#peek()) {
      this.#token();
      source += next === "\\|" ? `${branch}|` : `(?=${branch})`;
      branch = this.#sequence();
    }
    return source + branch;
  }

  #sequence(): string {
    let [source, previous] = ["", ""];
    while (!/^(\\[|&)])?$/.test(this.#peek())) {
      const { reach } = this.result;
      const token = this.#token();
      const atom = this.#atom(token, previous === "" || previous === "\\n");
      source += atom === lineStart && this.#peek() === "\\*" ? atom : this.#repeated(atom, reach);
      previous = token;
    }
    return source;
  }

  #repeated(atom: string, reachBefore: number): string {
    if (!/^\\[*+?={@]$/.test(this.#peek())) return atom;
    const sign = this.#token().charAt(1);
    if (this.result.reach > reachBefore) this.result.reach = Infinity;
    if (sign === "@") {
      const kind = (this.#eat(/\d*(<?[=!]|>)/y) ?? this.#refuse("\\@ needs =, !, <=, <! or >")).replace(/\d+/, "");
      const name = `atomic${this.#helpers++}`;
      return kind === ">" ? `(?=(?<${name}>${atom}))\\k<${name}>` : `(?${kind}${atom})`;
    }
    if (sign !== "{") return `(?:${atom})${sign === "=" ? "?" : sign}`;
    const limits = this.#eat(/-?\d*,?\d*\\?\}/y) ?? this.#refuse("\\{ is not closed");
    const [, lazy, from = "", comma, to = ""] = /(-?)(\d*)(,?)(\d*)/.exec(limits) ?? [];
    const [least, most] = [Number(from), to ? Number(to) : from && !comma ? Number(from) : Infinity];
    const range = `${Math.min(least, most)},${most === Infinity ? "" : Math.max(least, most)}`;
    return `(?:${atom}){${range}}${lazy ? "?" : ""}`;
  }

  #group(opening: string): string {
    const inside = this.#alternatives();
    return this.#token() === "\\)" ? `${opening}${inside})` : this.#refuse("it has an unmatched \\(");
  }

  #atom(token: string, first: boolean): string {
    if (token.length < 2 || !token.startsWith("\\")) return literal(token);
    const char = token.slice(1);
    const anywhere = /[vV]/.test(this.#level);
    if (/[1-9]/.test(char))
      return Number(char) > this.#groups ? this.#refuse(`it has no group ${char}`) : `\\k<g${char}>`;
    switch (char) {
      case "^":
        return first || anywhere ? lineStart : "\\^";
      case "$":
        return anywhere || /^(\\[|&)n])?$/.test(this.#peek()) ? lineEnd : "\\$";
      case "(":
        return this.#group(`(?<g${++this.#groups}>`);
      case "<":
      case ">":
        return this.#boundary(char === "<");
      case "~":
        return literal(this.dialect.replacement ?? this.#refuse("there is no earlier replacement for ~"));
      case "%":
        return this.#percent();
      case "z":
        return `(?<z${this.#eat(/[se]/y) ?? this.#refuse("\\z needs s or e")}${this.#helpers++}>)`;
      case "_": {
        const next = this.#eat(/./y) ?? "";
        if (next === "^" || next === "$") return next === "^" ? lineStart : lineEnd;
        this.result.reach++;
        return `(?:${this.#set(next) ?? this.#refuse(`\\_${next} means nothing`)}|\\n)`;
      }
      default:
        if (/[+?={@]/.test(char)) this.#refuse(`${token} follows nothing`);
        if (char === "n") this.result.reach++;
        return this.#set(char) ?? (char in controls ? member(controls[char] ?? "") : literal(char));
    }
  }

  get #word(): string {
    return letters + [...this.dialect.wordSigns].map(member).join("");
  }

  #boundary(start: boolean): string {
    const [inside, outside] = start ? ["?=", "?<!"] : ["?<=", "?!"];
    const plain = `(?:(?![${scripts.join("")}])[${this.#word}])`;
    const kinds = [plain, ...scripts.map((script) => `[${script}]`)];
    return `(?:${kinds.map((kind) => `(${inside}${kind})(${outside}${kind})`).join("|")})`;
  }

  /** An atom that matches one character of a set. */
  #set(char: string): string | undefined {
    if (char === ".") return "[^\\n]\\p{M}*";
    if (char === "[") return this.#collection();
    const lower = char.toLowerCase();
    const own = { k: this.#word, i: posix.ident, f: `${letters}\\/.\\-+,#$%~=`, p: posix.print }[lower];
    if (own) return `${char === lower ? "" : "(?!\\d)"}[${own}]`;
    const members = classes[lower];
    if (!members) return undefined;
    const set = char === lower ? `[${members}]` : `[^\\n${members}]`;
    // Classes keep their case even where the pattern ignores it.
    return `${/[lu]/.test(lower) ? `(?-i:${set})` : set}\\p{M}*`;
  }

  #collection(): string {
    const body = this.#eat(collection)?.slice(0, -1);
    if (body === undefined) return "\\[";
    const items = new RegExp(`\\[:\\w+:\\]|\\[=.=\\]|\\\\(?:${coded.source}|[etrbn\\]^\\\\-])|.`, "gsu");
    const parts: string[] = body.replace(/^\^/, "").match(items) ?? [];
    const members = parts.map((part, index) => {
      if (part.startsWith("[:")) return posix[part.slice(2, -2)] ?? this.#refuse(`${part} is no class`);
      if (part.startsWith("[=")) return member(part.slice(2));
      const between = [parts[index - 1], parts[index + 1]].every((other) => other && !other.startsWith("[:"));
      if (part === "-" && between) return "-";
      if (part.length < 2 || !part.startsWith("\\")) return member(part);
      return member(part.length > 2 ? decode(part.slice(1)) : (controls[part.charAt(1)] ?? part.charAt(1)));
    });
    const negated = body.startsWith("^");
    if (!negated && parts.includes("\\n")) this.result.reach++;
    const set = `[${negated ? "^\\n" : ""}${members.join("")}]`;
    return `${/\[:(upper|lower):/.test(body) ? `(?-i:${set})` : set}\\p{M}*`;
  }

  #percent(): string {
    if (this.#eat(/\(/y)) return this.#group("(?:");
    const code = this.#eat(coded);
    if (code) return member(decode(code));
    const optional = this.#eat(/\[[^\]]+\]/y);
    if (optional) return [...optional.slice(1, -1)].reduceRight((rest, char) => `(?:${literal(char)}${rest})?`, "");
    const place = this.#eat(/[V#^$]|[<>]?(\d+|\.)[lcv]|[<>]?'./y) ?? this.#refuse("what follows \\% means nothing");
    const anchor = place === "^" ? lineStart : place === "$" ? textEnd : "";
    return `${anchor}(?<at${this.result.places.push(place) - 1}>)`;
  }
}

export function translate(pattern: string, dialect: Dialect): Translation {
  return new Translator(pattern, dialect).result;
}
