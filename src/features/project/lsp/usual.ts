// The language servers that are looked for, and what each must be told.

import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { LanguageServer } from "./servers";

export type Candidate = LanguageServer | (() => LanguageServer);

const reads = (line: string): LanguageServer => ({ command: line.split(" ") });
const builds = (line: string): LanguageServer => ({ ...reads(line), runsProjectCode: true });

/** Keel's own TypeScript. Left to itself, it would have npm fetch type declarations for JavaScript files. */
function typescript(): LanguageServer {
  const from = dirname(require.resolve("typescript/package.json"));
  const binaries = dirname(
    Bun.resolveSync(`@typescript/typescript-${process.platform}-${process.arch}/package.json`, from),
  );
  const offline = { disableAutomaticTypeAcquisition: true, tsserver: { automaticTypeAcquisition: { enabled: false } } };
  const on = { enabled: true };
  const inlayHints = {
    parameterNames: { enabled: "literals" },
    variableTypes: on,
    functionLikeReturnTypes: on,
    enumMemberValues: on,
  };
  return {
    command: [join(binaries, "lib/tsc"), "--lsp", "--stdio"],
    settings: { "js/ts": { ...offline, inlayHints }, typescript: offline },
    env: { PATH: "" },
  };
}

const clangd = [reads("clangd --background-index=false"), builds("ccls")];
const css = [reads("vscode-css-language-server --stdio")];

/** By major mode, the preferred first. */
export const usual: Record<string, readonly Candidate[]> = {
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
  nix: [builds("nixd"), builds("nil")],
  ocaml: [builds("ocamllsp")],
  perl: [builds("perlnavigator --stdio")],
  php: [reads("intelephense --stdio"), builds("phpactor language-server")],
  python: [builds("basedpyright-langserver --stdio"), builds("pyright-langserver --stdio"), reads("pylsp")],
  r: [builds("R --slave -e languageserver::run()")],
  ruby: [builds("ruby-lsp"), builds("solargraph stdio")],
  rust: [builds("rust-analyzer")],
  scala: [builds("metals")],
  scheme: [builds("scheme-langserver")],
  shell: [reads("bash-language-server start")],
  sql: [builds("sqls")],
  swift: [builds("sourcekit-lsp")],
  terraform: [builds("terraform-ls serve"), builds("tofu-ls serve")],
  toml: [reads("taplo lsp stdio")],
  vue: [builds("vue-language-server --stdio")],
  xml: [reads("lemminx")],
  yaml: [reads("yaml-language-server --stdio")],
  zig: [builds("zls")],
};

/** Vue's server leaves scripts and types to TypeScript's, which must load a plugin that comes with Vue's. */
function typescriptForVue({ command: [program = ""] }: LanguageServer): LanguageServer {
  const plugin = { name: "@vue/typescript-plugin", location: join(realpathSync(program), "../.."), languages: ["vue"] };
  const initializationOptions = {
    plugins: [plugin],
    disableAutomaticTypingAcquisition: true,
    tsserver: { useSyntaxServer: "never" },
  };
  return { ...builds("typescript-language-server --stdio"), initializationOptions };
}

/** By program: the server that is started along with one of the usual ones. */
export const companions: Record<string, (server: LanguageServer) => LanguageServer> = {
  "vue-language-server": typescriptForVue,
};

const formats = { provideFormatter: true };

/** TypeScript and VS Code allow commas at the end of a list, of which the server would warn. */
const trailingCommas = {
  fileMatch: [
    "tsconfig*.json",
    "*.tsconfig.json",
    "jsconfig*.json",
    "*.jsonc",
    "bun.lock",
    "*.code-snippets",
    "*.code-workspace",
    "snippets/*.json",
    ".vscode/*.json",
  ],
  schema: { allowTrailingCommas: true },
};

/** By program. They hold also where a user names it, below what the user gives. */
export const needs: Record<string, Omit<LanguageServer, "command">> = {
  pylsp: { countsCodePoints: true },
  "vscode-css-language-server": { initializationOptions: formats },
  "vscode-html-language-server": {
    initializationOptions: { ...formats, embeddedLanguages: { css: true, javascript: true } },
  },
  "vscode-json-language-server": {
    initializationOptions: formats,
    settings: { json: { validate: { enable: true }, format: { enable: true }, schemas: [trailingCommas] } },
  },
};
