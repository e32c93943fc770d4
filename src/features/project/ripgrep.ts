import { UserError } from "keel";

function program(): string {
  try {
    return require.resolve(`@vscode/ripgrep-${process.platform}-${process.arch}/bin/rg`);
  } catch {
    const found = Bun.which("rg");
    if (!found) throw new UserError("Searching files needs ripgrep, and rg is not on PATH");
    return found;
  }
}

/** The start of a command line for ripgrep. It sees hidden files, but neither ignored ones nor those of version control. */
export function ripgrepCommand(): string[] {
  const skipped = [".git", ".hg", ".svn", ".jj", ".fslckout"].map((name) => `--glob=!${name}`);
  return [program(), "--no-config", "--hidden", "--no-require-git", "--no-messages", ...skipped];
}
