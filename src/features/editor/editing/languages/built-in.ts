import { defineLanguage, type Language } from "./define";

type Rest = Partial<Language>;

const slashes: Rest = { comment: { line: "//", block: ["/*", "*/"] } };
const hash: Rest = { comment: { line: "#" } };
const markup: Rest = { comment: { block: ["<!--", "-->"] } };
const lisp: Rest = { comment: { line: ";" }, lisp: true, quotes: '"', definition: /^\(/, settings: { indentWidth: 2 } };
const two: Rest = { settings: { indentWidth: 2 } };
const tabs: Rest = { settings: { indentWithTabs: true } };
const prose: Rest = { settings: { lineWrapping: true, indentWidth: 2 }, opensBlock: /(?!)/, quotes: "" };
const lists = /^(?:[-*+•]|\d{1,9}[.)])/;
const java: Rest = { ...slashes, layout: "java" };
const script: Rest = { ...slashes, ...two, quotes: "\"'`" };

const nim: Language["grammar"] = [
  [/#.*/, "comment"],
  [/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'/, "string"],
  [/\d[\w.']*/, "number"],
  [/(?:true|false|nil)\b/, "atom"],
  [
    /(?:and|as|block|break|case|cast|concept|const|continue|converter|defer|discard|distinct|div|do|elif|else|enum|except|export|finally|for|from|func|if|import|in|include|is|iterator|let|macro|method|mod|not|notin|object|of|or|proc|ptr|raise|ref|return|static|template|try|tuple|type|var|when|while|xor|yield)\b/,
    "keyword",
  ],
  [/[A-Z]\w*|(?:u?int\d*|float\d*|bool|char|string|seq|array)\b/, "typeName"],
];

const zig: Language["grammar"] = [
  [/\/\/.*/, "comment"],
  [/@"(?:\\.|[^"\\])*"/, "variableName"],
  [/\\\\.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+'/, "string"],
  [/\d\w*(?:\.\d\w*)?/, "number"],
  [/(?:true|false|null|undefined)\b/, "atom"],
  [
    /(?:addrspace|align|allowzero|and|anyframe|anytype|asm|async|await|break|callconv|catch|comptime|const|continue|defer|else|enum|errdefer|error|export|extern|fn|for|if|inline|linksection|noalias|noinline|nosuspend|opaque|or|orelse|packed|pub|resume|return|struct|suspend|switch|test|threadlocal|try|union|unreachable|usingnamespace|var|volatile|while)\b/,
    "keyword",
  ],
  [/@\w+|[a-z_]\w*(?=\()/, "builtin"],
  [/[A-Z]\w*|(?:[iuf]\d+|[iu]size|c_\w+|bool|void|noreturn|type|anyerror|anyopaque|comptime_\w+)\b/, "typeName"],
];

const asciidoc: Language["grammar"] = [
  [/^=+ .*/, "heading"],
  [/^\/\/.*/, "comment"],
  [/^(?::[\w-]+:|\[.*\]$|[-=.*_]{4,}$|[*.-]+ )/, "meta"],
  [/\*[^*\s][^*]*\*/, "strong"],
  [/_[^_\s][^_]*_/, "emphasis"],
  [/`[^`]+`/, "monospace"],
  [/https?:\/\/[^\s[]+|<<.*?>>/, "link"],
];

/** The title is also the grammar's name, unless one is given. */
const table: [mode: string, title: string, extensions: string, rest?: Rest][] = [
  ["text", "Text", "txt", { ...prose, lists, grammar: undefined }],
  [
    "asciidoc",
    "AsciiDoc",
    "adoc asciidoc",
    { ...prose, lists: /^(?:-|\*+|\.+|\d{1,9}\.)/, grammar: asciidoc, comment: { line: "//" }, definition: /^=+ / },
  ],
  ["asm", "Assembly", "s asm", { ...hash, grammar: "Gas", opensBlock: /:$/ }],
  ["c", "C", "c h", { ...slashes, layout: "c" }],
  ["cpp", "C++", "cc cpp cxx hh hpp hxx", { ...slashes, layout: "cpp" }],
  ["csharp", "C#", "cs", java],
  ["clojure", "Clojure", "clj cljs cljc edn", lisp],
  ["css", "CSS", "css", { ...two, comment: { block: ["/*", "*/"] } }],
  ["dart", "Dart", "dart", { ...java, ...two }],
  ["diff", "diff", "diff patch rej", { definition: /^(@@|diff )/, quotes: "" }],
  ["dockerfile", "Dockerfile", "dockerfile", { ...hash, files: /^(Docker|Container)file/ }],
  [
    "elixir",
    "Elixir",
    "ex exs",
    { ...hash, ...two, closesBlock: /^end$/, grammar: new URL("./elixir.ts", import.meta.url) },
  ],
  ["erlang", "Erlang", "erl hrl", { comment: { line: "%" }, closesBlock: /^end$/ }],
  ["go", "Go", "go", { ...slashes, ...tabs, layout: "go", quotes: "\"'`" }],
  [
    "haskell",
    "Haskell",
    "hs",
    { ...two, comment: { line: "--", block: ["{-", "-}"] }, quotes: '"', opensBlock: /(=|->|\b(do|where|of))$/ },
  ],
  ["html", "HTML", "html htm xhtml", { ...markup, ...two }],
  ["ini", "INI", "ini cfg conf properties editorconfig", { ...hash, grammar: "Properties files" }],
  ["java", "Java", "java", java],
  [
    "javascript",
    "JavaScript",
    "js mjs cjs jsx",
    { ...script, layout: "jsx", grammar: "JSX", interpreter: /^(node|bun|deno)/ },
  ],
  [
    "json",
    "JSON",
    "json jsonc jsonl webmanifest code-snippets code-workspace",
    { ...slashes, ...two, files: /^((bun|composer|deno|flake|Pipfile)\.lock|\.(babel|eslint|jshint|swc)rc)$/ },
  ],
  ["kotlin", "Kotlin", "kt kts", java],
  [
    "latex",
    "LaTeX",
    "tex sty",
    {
      ...prose,
      comment: { line: "%" },
      lists: /^\\item/,
      opensBlock: /\\begin\{(?!document)[^}]*\}(?!.*\\end)/,
      closesBlock: /^\\end\{$/,
    },
  ],
  [
    "lisp",
    "Common Lisp",
    "lisp lsp cl asd el",
    { ...lisp, comment: { line: ";", block: ["#|", "|#"] }, interpreter: /^sbcl/ },
  ],
  ["lua", "Lua", "lua", { comment: { line: "--" }, layout: "lua", interpreter: /^lua/ }],
  [
    "makefile",
    "Makefile",
    "mk",
    { ...hash, ...tabs, grammar: "Shell", files: /^(GNUm|M|m)akefile$/, opensBlock: /^[^\t=]*:[^=]*$/ },
  ],
  ["markdown", "Markdown", "md markdown", { ...markup, ...prose, lists, definition: /^#+ / }],
  ["nim", "Nim", "nim nims nimble", { ...hash, ...two, grammar: nim, layout: "nim" }],
  [
    "nix",
    "Nix",
    "nix",
    {
      ...two,
      comment: { line: "#", block: ["/*", "*/"] },
      layout: "nix",
      quotes: '"',
      grammar: new URL("./nix.ts", import.meta.url),
    },
  ],
  [
    "ocaml",
    "OCaml",
    "ml mli",
    {
      ...two,
      comment: { block: ["(*", "*)"] },
      opensBlock: /([=([{]|->|\b(begin|struct|sig|then|else|do))$/,
      closesBlock: /^(end|done|else)$/,
      quotes: '"',
    },
  ],
  ["perl", "Perl", "pl pm", { ...hash, layout: "perl", interpreter: /^perl/ }],
  ["php", "PHP", "php", { ...slashes, layout: "php" }],
  ["python", "Python", "py pyi pyw", { ...hash, layout: "python", interpreter: /^python/ }],
  ["r", "R", "r", { ...hash, ...two }],
  [
    "ruby",
    "Ruby",
    "rb rake gemspec",
    { ...hash, ...two, layout: "ruby", files: /^(Brew|Gem|Pod|Rake|Vagrant)file$/, interpreter: /^ruby/ },
  ],
  ["rust", "Rust", "rs", { ...slashes, layout: "rust", quotes: '"' }],
  ["scala", "Scala", "scala sc sbt", { ...java, ...two }],
  ["scheme", "Scheme", "scm ss rkt", lisp],
  ["scss", "SCSS", "scss", { ...slashes, ...two }],
  [
    "shell",
    "Shell",
    "sh bash zsh ksh bashrc zshrc profile bash_profile zprofile zshenv envrc",
    { ...hash, ...two, interpreter: /^(ba|z|k|da)?sh$/, layout: "shell" },
  ],
  ["sql", "SQL", "sql", { ...two, closesBlock: /^\)$/, comment: { line: "--", block: ["/*", "*/"] } }],
  ["swift", "Swift", "swift", { ...slashes, layout: "swift" }],
  [
    "terraform",
    "Terraform",
    "tf tfvars tofu hcl",
    {
      ...two,
      comment: { line: "#", block: ["/*", "*/"] },
      layout: "terraform",
      quotes: '"',
      grammar: new URL("./terraform.ts", import.meta.url),
    },
  ],
  ["toml", "TOML", "toml", { ...hash, ...two, definition: /^\[/, files: /^((Cargo|poetry|uv)\.lock|Pipfile)$/ }],
  ["typescript", "TypeScript", "ts mts cts", { ...script, layout: "typescript" }],
  ["tsx", "TSX", "tsx", { ...script, settings: undefined, layout: "jsx", parent: "typescript-mode" }],
  ["vue", "Vue", "vue", { ...markup, ...two, layout: "vue", quotes: "\"'`" }],
  ["xml", "XML", "xml svg xsl plist", { ...markup, ...two }],
  [
    "yaml",
    "YAML",
    "yaml yml",
    { ...hash, ...two, lists: /^-(?= +(?![^"'[{#]*:(?: |$)|[|>]|.*[[{,]$))/, opensBlock: /[:|>[{]$|[|>][-+]$/ },
  ],
  ["zig", "Zig", "zig zon", { comment: { line: "//" }, grammar: zig, layout: "zig" }],
];

for (const [mode, title, extensions, rest] of table) {
  defineLanguage({ name: `${mode}-mode`, title, extensions, grammar: title, quotes: `"'`, ...rest });
}
