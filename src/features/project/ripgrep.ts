import { isDirectory, UserError } from "keel";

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

/** The files under a folder that are not ignored, as paths from it, in no order. */
export async function listFiles(folder: string, depth = 1000): Promise<string[]> {
  if (!isDirectory(folder)) throw new UserError(`No such folder: ${folder}`);
  const command = [...ripgrepCommand(), `--max-depth=${depth}`, "--files", "--null"];
  const child = Bun.spawn(command, { cwd: folder, stderr: "ignore", timeout: 20_000 });
  // What follows the last separator is nothing, or a name that the time limit cut short.
  return (await new Response(child.stdout).text()).split("\0").slice(0, -1);
}
