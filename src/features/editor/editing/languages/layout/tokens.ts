// Cuts lines into tokens, one line at a time. Unlike a parser, it is not put off by code that is half typed.

export interface Token {
  readonly kind: "word" | "text" | "sign" | "open" | "close";
  readonly text: string;
  readonly at: number;
}

export interface Quote {
  readonly open: RegExp;
  /** By default, what opened it. */
  readonly close?: (opening: string) => string;
  /** Matches what is passed over whole; by default, a backslash with the next character. */
  readonly escapes?: RegExp;
  /** It may hold line breaks. */
  readonly long?: boolean;
  /** What starts code inside it. Each ends in a bracket. */
  readonly holes?: readonly string[];
}

/** The patterns are sticky. */
export interface Lexicon {
  readonly lineComment?: RegExp;
  readonly blockComment?: readonly [open: string, close: string];
  /** By custom, the lines of a block comment do not start with stars. */
  readonly starless?: boolean;
  readonly quotes: readonly Quote[];
  /** Matches whole what only looks like a quote or a bracket, such as Rust's `'a`. */
  readonly atoms?: RegExp;
  /** Its group named `end` is the line that ends the document. */
  readonly heredoc?: RegExp;
  readonly words?: RegExp;
  readonly regexes?: boolean;
  readonly jsx?: boolean;
  /** The text is made of elements from its start, and has the comments and empty elements of HTML. */
  readonly markup?: boolean;
}

export type Nest =
  | ({ readonly kind: "string"; readonly close: string } & Pick<Quote, "escapes" | "long" | "holes">)
  | { readonly kind: "comment"; readonly close: string; readonly at: number }
  | { readonly kind: "heredoc"; readonly close: string }
  | { readonly kind: "remark" | "regex" | "code" | "tag" | "element"; readonly isEmpty?: boolean };

export interface Lexing {
  /** What is open, the innermost last. Brackets are listed only inside something else. */
  nests: Nest[];
  /** Whether a value has just ended, so that `/` and `<` are operators. */
  afterValue: boolean;
  heredocs: string[];
}

export function startLexing({ markup }: Lexicon): Lexing {
  return { nests: markup ? [{ kind: "element" }] : [], afterValue: false, heredocs: [] };
}

const word = /[\p{L}\p{M}\p{N}_$]+/uy;
const sign = /\.{2,3}|\?\.(?!\d)|::|:=|=>|->|\|>|;;&?|;&|\+\+|--|(?:&&|\|\||\?\?|\*\*|<<|[-+*/%&|^<>])=?|[=!]=?=?|./suy;
const backslash = /\\./y;
const regex = /\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+\//y;
const tag = /<(?=>|[A-Za-z])(?!\w+(?:,| extends |>\())/y;
const emptyTag = /<(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)(?![\w-])/y;
const beforeValue = /^(?:return|case|typeof|in|of|yield|await|else|default|if|unless|when|and|or|not)$/;

function matchAt(pattern: RegExp | undefined, text: string, at: number): RegExpExecArray | undefined {
  if (!pattern) return undefined;
  pattern.lastIndex = at;
  return pattern.exec(text) ?? undefined;
}

class Lexer {
  readonly tokens: Token[] = [];
  at = 0;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly state: Lexing,
    private readonly line: string,
  ) {}

  step(): void {
    const nest = this.state.nests.at(-1);
    if (nest?.kind === "string") this.#string(nest);
    else if (nest?.kind === "comment") this.#comment(nest.close);
    else if (nest?.kind === "heredoc") this.#heredoc(nest.close);
    else if (this.line[this.at] === " " || this.line[this.at] === "\t") this.at++;
    else if (nest?.kind === "element") this.#element();
    else if (nest?.kind !== "tag" || !this.#tagEnd(nest.isEmpty)) this.#code();
  }

  #take(kind: Token["kind"], text: string, nest?: Nest): void {
    this.tokens.push({ kind, text, at: this.at });
    this.at += text.length;
    this.state.afterValue = kind === "word" ? !beforeValue.test(text) : kind === "text" || kind === "close";
    if (nest) this.state.nests.push(nest);
  }

  #restOfLine(kind: "remark" | "regex"): void {
    this.state.nests.push({ kind });
    this.at = this.line.length;
  }

  #string({ close, escapes = backslash, holes }: Nest & { kind: "string" }): void {
    const { line } = this;
    for (; this.at < line.length; this.at++) {
      const hole = holes?.find((start) => line.startsWith(start, this.at));
      if (hole) {
        this.at += hole.length - 1;
        return this.#take("open", hole.slice(-1), { kind: "code" });
      }
      const [escaped] = matchAt(escapes, line, this.at) ?? [];
      if (escaped) this.at += escaped.length - 1;
      else if (line.startsWith(close, this.at)) {
        this.state.nests.pop();
        return this.#take("text", close);
      }
    }
  }

  #comment(close: string): void {
    const end = this.line.indexOf(close, this.at);
    if (end >= 0) this.state.nests.pop();
    this.at = end < 0 ? this.line.length : end + close.length;
  }

  #heredoc(close: string): void {
    const { line } = this;
    // In PHP, the statement goes on after the word.
    const isEnd = line.trim().replace(/[;,)]+$/, "") === close;
    if (isEnd) this.state.nests.pop();
    this.at = isEnd ? line.indexOf(close) + close.length : line.length;
  }

  #element(): void {
    const { line, at, state, lexicon } = this;
    const [text = ""] = matchAt(/<\/[^>]*>?|<!--|[<{]|[^<{]+/y, line, at) ?? [];
    if (text.startsWith("</")) {
      if (!lexicon.markup || state.nests.length > 1) state.nests.pop();
      this.#take("close", "</");
      this.at = at + text.length;
    } else if (text === "<!--") {
      state.nests.push({ kind: "comment", close: "-->", at });
    } else if (text === "<" && line[at + 1] !== " ") {
      this.#take("open", text, { kind: "tag", isEmpty: lexicon.markup && !!matchAt(emptyTag, line, at) });
    } else if (text === "{") this.#take("open", text, { kind: "code" });
    else this.#take("text", text);
  }

  #tagEnd(isEmpty = false): boolean {
    const [text] = matchAt(/\/?>/y, this.line, this.at) ?? [];
    if (!text) return false;
    this.state.nests.pop();
    this.#take("close", text);
    if (text === ">" && !isEmpty) this.#take("open", "", { kind: "element" });
    return true;
  }

  #code(): void {
    const { lexicon, state, line, at } = this;
    const character = line.charAt(at);
    const [open, close] = lexicon.blockComment ?? [];
    if (open && close && line.startsWith(open, at)) {
      this.at += open.length;
      return void state.nests.push({ kind: "comment", close, at });
    }
    if (matchAt(lexicon.lineComment, line, at)) return this.#restOfLine("remark");
    const heredoc = character === "<" ? matchAt(lexicon.heredoc, line, at) : undefined;
    if (heredoc?.groups?.end) state.heredocs.push(heredoc.groups.end);
    const [atom] = heredoc ?? matchAt(lexicon.atoms, line, at) ?? [];
    if (atom) return this.#take("text", atom);
    for (const { open, close = String, escapes, long, holes } of lexicon.quotes) {
      const [text] = matchAt(open, line, at) ?? [];
      if (text) return this.#take("text", text, { kind: "string", close: close(text), escapes, long, holes });
    }
    const [name] = matchAt(lexicon.words ?? word, line, at) ?? [];
    if (name) return this.#take("word", name);
    if ("([{".includes(character)) return this.#take("open", character, state.nests[0] && { kind: "code" });
    if (")]}".includes(character)) {
      if (state.nests.at(-1)?.kind === "code") state.nests.pop();
      return this.#take("close", character);
    }
    if (!state.afterValue && state.nests.at(-1)?.kind !== "tag") {
      if (lexicon.jsx && matchAt(tag, line, at)) return this.#take("open", "<", { kind: "tag" });
      if (lexicon.regexes && character === "/" && !/[\w)\]](?:!|\+\+|--) *$/.test(line.slice(0, at))) {
        const [pattern] = matchAt(regex, line, at) ?? [];
        this.#take("text", pattern ?? "/");
        return pattern ? undefined : this.#restOfLine("regex");
      }
    }
    this.#take("sign", matchAt(sign, line, at)?.[0] ?? character);
  }
}

/** The tokens of a line, or of its start, less the comments. `state` is left as it is at the end of that text. */
export function lex(lexicon: Lexicon, state: Lexing, line: string): Token[] {
  const lexer = new Lexer(lexicon, state, line);
  while (lexer.at < line.length) lexer.step();
  return lexer.tokens;
}

/** Ends what a line break ends, and starts the documents that the line announced. */
export function passBreak(state: Lexing, line: string): void {
  const nest = state.nests.at(-1);
  const short = nest?.kind === "string" && !nest.long && !line.endsWith("\\");
  if (short || nest?.kind === "remark" || nest?.kind === "regex") state.nests.pop();
  for (const close of state.heredocs.splice(0).reverse()) state.nests.push({ kind: "heredoc", close });
}

/** Whether what is typed now is no code, but part of a string or a comment. */
export function isProse(nest: Nest | undefined): boolean {
  return nest !== undefined && nest.kind !== "code" && nest.kind !== "tag" && nest.kind !== "element";
}
