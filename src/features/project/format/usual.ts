// The formatter that each language has unless the user names another.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { currentBuffer, isInside, readFileText, run, type TextBuffer } from "keel/core";
import { languageOf } from "../../editor/editing/index";
import { findProgram, isTrustedProject, projectRoot, requireTrust } from "../project/index";
import type { Formatter } from "./hooks";

const withPrettier: Formatter = async (buffer) => (await import("./prettier")).prettify(buffer);

/** A project's own choice and version come first. */
function forTheWeb({ directory }: TextBuffer, biomeKnows: boolean): Formatter {
  const root = projectRoot(directory);
  if (biomeKnows && ["biome.json", "biome.jsonc"].some((name) => existsSync(join(root, name)))) {
    return ["biome", "format", "--stdin-file-path={file}"];
  }
  const own = isTrustedProject(root) && isInside(findProgram("prettier", directory) ?? "", root);
  return own ? ["prettier", "--stdin-filepath", "{file}"] : withPrettier;
}

/** rustfmt does not look at Cargo.toml when it reads standard input. */
function rustEdition(folder: string): string {
  const manifest = join(folder, "Cargo.toml");
  const [, edition] = (existsSync(manifest) && /^\s*edition\s*=\s*"(\d{4})"/m.exec(readFileText(manifest))) || [];
  return edition ?? (folder === dirname(folder) ? "2021" : rustEdition(dirname(folder)));
}

/** rustup runs whichever toolchain such a file names, even one in the project. */
function vetToolchain(folder: string): void {
  for (const file of ["rust-toolchain.toml", "rust-toolchain"].map((name) => join(folder, name))) {
    if (existsSync(file) && /path|\\|\//.test(readFileText(file)))
      requireTrust(folder, `${file} may name a toolchain of the project's own`);
  }
  if (folder !== dirname(folder)) vetToolchain(dirname(folder));
}

export function usualFormatter(buffer: TextBuffer): Formatter | undefined {
  const is = (names: string): boolean => names.split(" ").some((name) => buffer.hasMode(`${name}-mode`));
  if (is("javascript typescript json css")) return forTheWeb(buffer, true);
  if (is("scss html markdown yaml")) return forTheWeb(buffer, false);
  if (is("go")) return ["gofmt"];
  if (is("c cpp")) return ["clang-format", "--assume-filename={file}"];
  if (is("rust")) {
    vetToolchain(buffer.directory);
    return ["rustfmt", "--edition", rustEdition(buffer.directory)];
  }
  // Indentation is all the layout that Lisp has, and its command works on the current buffer.
  if (languageOf(buffer)?.lisp && buffer === currentBuffer())
    return () => run("indent-region", { from: 0, to: buffer.length });
  return undefined;
}
