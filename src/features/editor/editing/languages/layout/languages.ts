// The rules of each language.

import type { Language } from "../define";
import { braces } from "./braces-read";
import type { Dialect } from "./braces-state";
import { offside } from "./offside";
import type { Rules } from "./rules";
import { shell } from "./shell";
import type { Lexicon, Quote } from "./tokens";

const none = /(?!)/y;
const short: Quote = { open: /["']/y };
const triple: Quote = { open: /"""|'''/y, long: true };
const slashes = { lineComment: /\/\//y, blockComment: ["/*", "*/"] } as const;
const hash = { lineComment: /#/y };
const character = /'(?:\\.[^']*|[^'\\])'/uy;

const c: Dialect = {
  lexicon: {
    ...slashes,
    atoms: /\d[\w']*\w/y,
    quotes: [{ open: /R"\w*\(/y, close: (opening) => `)${opening.slice(2, -1)}"`, escapes: none, long: true }, short],
  },
  aligns: true,
  bareBodies: true,
  directives: true,
  cases: true,
  flatCases: true,
  labels: /^\w+:\s*(?:$|\/[/*])/,
};

const java: Dialect = {
  lexicon: { ...slashes, quotes: [triple, { open: /@"/y, close: () => '"', escapes: none, long: true }, short] },
  bareBodies: true,
  generics: true,
  cases: true,
  clauses: /^(?:extends|implements|throws)(?: |$)/,
};

const typescript: Dialect = {
  ...java,
  lexicon: { ...slashes, regexes: true, atoms: /^#!.*/y, quotes: [short, { open: /`/y, long: true, holes: ["${"] }] },
  prettier: true,
};

const rust: Dialect = {
  lexicon: {
    ...slashes,
    atoms: new RegExp(`${character.source}|'\\w*`, "uy"),
    quotes: [
      { open: /[bc]?r#*"/y, close: (opening) => `"${opening.replace(/[^#]/g, "")}`, escapes: none, long: true },
      { open: /"/y, long: true },
    ],
  },
  rust: true,
  generics: true,
};

const ruby: Dialect = {
  lexicon: {
    ...hash,
    regexes: true,
    atoms: /\$['"`\\,/]|(?<![\w:]):\w+|def(?= [\w.?!]+(?:\(.*\))? = )|%[wi]\[[^\]]*\]/y,
    words: /[\p{L}\p{N}_$@]+[?!]?/uy,
    heredoc: /<<[-~]?(['"]?)(?<end>[A-Z_]+)\1/y,
    quotes: [{ open: /"/y, long: true, holes: ["#{"] }, short],
  },
  aligns: true,
  blocks: {
    opens:
      /(?:^|[=(;]|\|\|)\s*(?:if|unless|while|until|case|for|class|module)$|\b(?:def|begin)$|^(?!\s*(?:while|until|for)\b).*\bdo$/,
    divides: /^(?:else|elsif|when|in|rescue|ensure)$/,
    closes: /^end$/,
  },
};

const lua: Dialect = {
  lexicon: {
    lineComment: /--/y,
    blockComment: ["--[[", "]]"],
    quotes: [{ open: /\[=*\[/y, close: (opening) => opening.replaceAll("[", "]"), escapes: none, long: true }, short],
  },
  blocks: { opens: /\b(?:if|do|function|repeat)$/, divides: /^(?:else|elseif|then)$/, closes: /^(?:end|until)$/ },
};

const perl: Dialect = {
  lexicon: {
    ...hash,
    regexes: true,
    atoms: /\$[#'"`]|(?:m|qr|(?:s|tr|y)\/(?:\\.|[^/\\])*)\/(?:\\.|[^/\\])*\//y,
    heredoc: /<<~?(['"]?)(?<end>[A-Z_]+)\1/y,
    quotes: [{ open: /^=[a-z]\w*/y, close: () => "=cut", escapes: none, long: true }, short],
  },
  aligns: true,
};

const nix: Dialect = {
  lexicon: {
    ...hash,
    blockComment: slashes.blockComment,
    words: /[\w][\w'-]*/y,
    atoms: /\.{0,2}\/[\w.][\w./-]*/y,
    quotes: [
      { open: /''/y, escapes: /''(?:['$]|\\.)/y, long: true, holes: ["${"] },
      { open: /"/y, long: true, holes: ["${"] },
    ],
  },
  blocks: { opens: /(?<![\w-])let$/, closes: /^in$/ },
  bindings: true,
};

const terraform: Dialect = {
  lexicon: {
    ...slashes,
    lineComment: /#|\/\//y,
    heredoc: /<<-?(?<end>\w+)$/y,
    quotes: [{ open: /"/y, holes: ["${"] }],
  },
  endsLines: true,
};

const bourne: Lexicon = {
  lineComment: /(?<![^\s;(])#/y,
  atoms: /\\.|\$\{[^{}"'`]*\}|\$\(\([^()]*\)\)|<<</y,
  words: /[^\s;&|(){}<>"'`\\]+/y,
  heredoc: /<<-?\s*\\?(['"]?)(?<end>[A-Za-z_!][\w-]*)\1/y,
  quotes: [
    { open: /"/y, long: true, holes: ["$(", "${"] },
    { open: /(?<=\$)'|`/y, long: true },
    { open: /'/y, escapes: none, long: true },
  ],
};

export const layouts: Record<NonNullable<Language["layout"]>, Rules> = {
  c: braces(c),
  // `std:` would jump to the margin as a label.
  cpp: braces({ ...c, labels: undefined }),
  java: braces(java),
  swift: braces({ ...java, bareBodies: false, flatCases: true }),
  typescript: braces(typescript),
  jsx: braces({ ...typescript, lexicon: { ...typescript.lexicon, jsx: true } }),
  go: braces({
    lexicon: { ...slashes, starless: true, quotes: [short, { open: /`/y, escapes: none, long: true }] },
    endsLines: true,
    cases: true,
    flatCases: true,
    labels: c.labels,
  }),
  rust: braces(rust),
  zig: braces({
    lexicon: { lineComment: /\/\//y, quotes: [{ open: /\\\\/y, close: () => "\n", escapes: none }, short] },
    bareBodies: true,
  }),
  vue: braces({ lexicon: { markup: true, quotes: [{ open: /"/y, long: true }, short, { open: /`/y, long: true }] } }),
  css: braces({ lexicon: { blockComment: slashes.blockComment, quotes: [short] }, endsLines: true }),
  terraform: braces(terraform),
  nix: braces(nix),
  ruby: braces(ruby),
  php: braces({
    ...java,
    lexicon: {
      ...slashes,
      lineComment: /\/\/|#(?!\[)/y,
      atoms: /<\?php/y,
      heredoc: /<<<(['"]?)(?<end>\w+)\1/y,
      quotes: [{ open: /["']/y, long: true }],
    },
    clauses: /^(?:extends |implements |\??->)/,
  }),
  perl: braces(perl),
  lua: braces(lua),
  shell: shell(bourne),
  python: offside({ ...hash, quotes: [triple, short] }, /^:$/),
  nim: offside(
    { ...hash, atoms: character, quotes: [triple, { open: /"/y }] },
    /^(?:[:=]|object|enum|type|var|let|const)$/,
  ),
};

const plain = new WeakMap<Language, Rules>();

/** For a language without rules: enough to tell its strings and comments from its code. */
export function plainRules(language: Language): Rules {
  const { comment: { line, block } = {}, lisp } = language;
  const lexicon: Lexicon = {
    lineComment: line ? new RegExp(RegExp.escape(line), "y") : undefined,
    blockComment: block,
    atoms: lisp ? /\\./y : /\w[\w']*/y,
    quotes: [lisp ? { open: /"/y, long: true } : short],
  };
  const rules = plain.get(language) ?? { lexicon, moves: /(?!)/, start: () => 0, read: () => 0, place: () => 0 };
  plain.set(language, rules);
  return rules;
}
