import { basename } from "node:path";
import { runProgram, UserError, whichProgram } from "keel/core";

export interface Misspelling {
  readonly word: string;
  readonly corrections: readonly string[];
}

async function hunspell(
  args: string[],
  input: string,
  signal?: AbortSignal,
): Promise<[output: string, log: string, code: number]> {
  if (!whichProgram("hunspell"))
    throw new UserError("hunspell is missing; install the packages hunspell and hunspell-en-us, or another dictionary");
  // It takes the locale's word for what a letter is, and translates its messages.
  const env = { ...process.env, LC_ALL: "C.UTF-8" };
  const { stdout, stderr, code } = await runProgram(["hunspell", ...args], { input, env, signal });
  return [stdout.toString(), stderr.toString(), code];
}

export async function languages(): Promise<string[]> {
  const [, log] = await hunspell(["-D"], "");
  const listed = /^AVAILABLE DICTIONARIES.*\n((?:.*\/.*\n)*)/m.exec(log)?.[1] ?? "";
  return [...new Set(listed.split("\n").flatMap((path) => basename(path) || []))].sort();
}

/** The words of a text that the dictionary lacks, each once. */
export async function misspellings(text: string, language: string, signal?: AbortSignal): Promise<Misspelling[]> {
  // A line that begins with ^ is text, and never one of the protocol's commands. Long lines would be cut.
  const lines = text
    .normalize()
    .split(/\s+/)
    .map((word) => `^${word.slice(0, 1000)}\n`);
  const [output, log, code] = await hunspell(["-a", "-i", "UTF-8", "-d", language], lines.join(""), signal);
  signal?.throwIfAborted();
  if (log.includes("Can't open")) {
    const installed = (await languages()).join(", ") || "none";
    throw new UserError(
      `Hunspell has no dictionary ${language} (installed: ${installed}); install a package such as hunspell-en-us`,
    );
  }
  if (code !== 0) throw new UserError(`hunspell failed: ${log.trim()}`);
  const found = output
    .matchAll(/^[&#] (\S+)[ \d]*(?:: (.*))?$/gm)
    .map(([, word = "", list]): [string, Misspelling] => [word, { word, corrections: list?.split(", ") ?? [] }]);
  return [...new Map(found).values()];
}
