// The language servers that are looked for, and the choice among them.

import { dirname, join } from "node:path";
import { type TextBuffer, UserError } from "keel/core";
import { findProgram, requireTrust } from "../project/index";

export interface LanguageServer {
  /** The program and its arguments. It speaks on standard input and output. */
  readonly command: readonly string[];
  readonly initializationOptions?: unknown;
  /** What the server gets when it asks for its configuration. */
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly env?: Readonly<Record<string, string>>;
  /** It builds or loads the project, and so starts only in a trusted one. */
  readonly runsProjectCode?: boolean;
  /** It counts columns in code points, though the protocol says UTF-16. */
  readonly countsCodePoints?: boolean;
}

const reads = (line: string, rest?: Partial<LanguageServer>): LanguageServer => ({ command: line.split(" "), ...rest });
const builds = (line: string): LanguageServer => reads(line, { runsProjectCode: true });

/** Keel's own TypeScript. Left to itself, it would have npm fetch type declarations for JavaScript files. */
function typescript(): LanguageServer {
  const from = dirname(require.resolve("typescript/package.json"));
  const binaries = dirname(
    Bun.resolveSync(`@typescript/typescript-${process.platform}-${process.arch}/package.json`, from),
  );
  const offline = { disableAutomaticTypeAcquisition: true, tsserver: { automaticTypeAcquisition: { enabled: false } } };
  return {
    command: [join(binaries, "lib/tsc"), "--lsp", "--stdio"],
    settings: { "js/ts": offline, typescript: offline },
    env: { PATH: "" },
  };
}

const clangd = [reads("clangd --background-index=false"), builds("ccls")];
const css = [reads("vscode-css-language-server --stdio")];

/** By major mode, the preferred first. */
const usual: Record<string, readonly (LanguageServer | (() => LanguageServer))[]> = {
  typescript: [typescript],
  javascript: [typescript],
  asm: [builds("asm-lsp")],
  c: clangd,
  cpp: clangd,
  clojure: [builds("clojure-lsp")],
  csharp: [builds("csharp-ls")],
  css,
  scss: css,
  dart: [builds("dart language-server")],
  dockerfile: [reads("docker-langserver --stdio")],
  elixir: [builds("elixir-ls"), builds("expert --stdio")],
  erlang: [builds("elp server"), builds("erlang_ls")],
  go: [builds("gopls")],
  haskell: [builds("haskell-language-server-wrapper --lsp")],
  html: [reads("vscode-html-language-server --stdio")],
  java: [builds("jdtls")],
  json: [reads("vscode-json-language-server --stdio")],
  kotlin: [builds("kotlin-language-server")],
  latex: [builds("texlab")],
  lisp: [builds("cl-lsp")],
  lua: [builds("lua-language-server")],
  markdown: [reads("marksman server")],
  nim: [builds("nimlangserver"), builds("nimlsp")],
  ocaml: [builds("ocamllsp")],
  perl: [builds("perlnavigator --stdio")],
  php: [reads("intelephense --stdio"), builds("phpactor language-server")],
  python: [
    builds("basedpyright-langserver --stdio"),
    builds("pyright-langserver --stdio"),
    reads("pylsp", { countsCodePoints: true }),
  ],
  r: [builds("R --slave -e languageserver::run()")],
  ruby: [builds("ruby-lsp"), builds("solargraph stdio")],
  rust: [builds("rust-analyzer")],
  scala: [builds("metals")],
  scheme: [builds("scheme-langserver")],
  shell: [reads("bash-language-server start")],
  sql: [builds("sqls")],
  swift: [builds("sourcekit-lsp")],
  toml: [reads("taplo lsp stdio")],
  xml: [reads("lemminx")],
  yaml: [reads("yaml-language-server --stdio")],
};

export function candidatesFor(buffer: TextBuffer): (typeof usual)[string] {
  const chosen = buffer.setting("languageServer");
  if (chosen !== "auto") return chosen ? [chosen] : [];
  return buffer.modeLineage.map(({ name }) => usual[name.replace(/-mode$/, "")]).find(Boolean) ?? [];
}

/** The first server that is installed and may run, with the whole path of its program. Throws why there is none. */
export function serverFor(buffer: TextBuffer): LanguageServer {
  const names: string[] = [];
  let refusal: unknown;
  for (const candidate of candidatesFor(buffer)) {
    if (typeof candidate === "function") return candidate();
    const [name = "", ...flags] = candidate.command;
    names.push(name);
    try {
      const program = findProgram(name, buffer.directory);
      if (!program) continue;
      if (candidate.runsProjectCode) requireTrust(buffer.directory, `${name} may run the project's code`);
      return { ...candidate, command: [program, ...flags] };
    } catch (error) {
      refusal ??= error;
    }
  }
  if (names.length === 0)
    throw new UserError(`${buffer.majorMode} has no language server; the languageServer setting gives it one`);
  throw refusal ?? new UserError(`No language server for ${buffer.majorMode}: ${names.join(" or ")} must be on PATH`);
}

/** Most people write these without a server, and need not hear that there is none. */
const seldomServed = /^(markdown|latex|json|yaml|toml|xml|html|s?css|dockerfile|sql|shell)-mode$/;

export function expectsServer(buffer: TextBuffer): boolean {
  return buffer.setting("languageServer") !== "auto" || !seldomServed.test(buffer.majorMode ?? "");
}

const languageIds: Record<string, string> = { tsx: "typescriptreact", shell: "shellscript" };

export function languageId({ majorMode = "", file }: TextBuffer): string {
  const name = majorMode.replace(/-mode$/, "");
  return file?.endsWith(".jsx") ? "javascriptreact" : (languageIds[name] ?? name);
}
