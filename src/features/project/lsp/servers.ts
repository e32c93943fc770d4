// The choice of a buffer's language servers.

import { basename } from "node:path";
import { type TextBuffer, UserError } from "keel/core";
import { findProgram, requireTrust } from "../project/index";
import { merged, nested } from "./configuration";
import { type Candidate, companions, needs, usual } from "./usual";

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

function usualFor({ modeLineage, file }: TextBuffer): readonly Candidate[] {
  // A JSON server would take every line after the first for an error.
  if (file?.endsWith(".jsonl")) return [];
  return modeLineage.map(({ name }) => usual[name.replace(/-mode$/, "")]).find(Boolean) ?? [];
}

/** For each server that a buffer is to have, the programs that may be it. */
export function candidatesFor(buffer: TextBuffer): (readonly Candidate[])[] {
  return [buffer.setting("languageServer") || []]
    .flat()
    .map((chosen) => (chosen === "auto" ? usualFor(buffer) : [chosen]))
    .filter(({ length }) => length > 0);
}

/** The first that is installed and may run, with the whole path of its program; or else why there is none. */
function choose(buffer: TextBuffer, candidates: readonly Candidate[]): LanguageServer | Error {
  const names: string[] = [];
  let refusal: Error | undefined;
  for (const candidate of candidates) {
    if (typeof candidate === "function") return candidate();
    const [name = "", ...flags] = candidate.command;
    names.push(name);
    try {
      const program = findProgram(name, buffer.directory);
      if (!program) continue;
      if (candidate.runsProjectCode) requireTrust(buffer.directory, `${name} may run the project's code`);
      const settings = candidate.settings && nested(candidate.settings);
      return merged(needs[basename(name)], { ...candidate, settings, command: [program, ...flags] }) as LanguageServer;
    } catch (error) {
      refusal ??= error as Error;
    }
  }
  return refusal ?? new UserError(`No language server for ${buffer.majorMode}: ${names.join(" or ")} must be on PATH`);
}

/** A buffer's servers, and why any of them is missing. One of the two lists has something. */
export function serversFor(buffer: TextBuffer): { servers: LanguageServer[]; refusals: Error[] } {
  const chosen = candidatesFor(buffer).flatMap((candidates) => {
    const server = choose(buffer, candidates);
    if (server instanceof Error || candidates !== usualFor(buffer)) return [server];
    const companion = companions[basename(server.command[0] ?? "")]?.(server);
    return companion ? [choose(buffer, [companion]), server] : [server];
  });
  if (chosen.length === 0)
    chosen.push(new UserError(`${buffer.majorMode} has no language server; the languageServer setting gives it one`));
  const servers = chosen.filter((one): one is LanguageServer => !(one instanceof Error));
  return {
    servers: [...new Map(servers.map((server) => [JSON.stringify(server), server])).values()],
    refusals: chosen.filter((one) => one instanceof Error),
  };
}

/** Most people write these without a server, and need not hear that there is none. */
const seldomServed = /^(markdown|latex|json|yaml|toml|xml|html|s?css|dockerfile|sql|shell)-mode$/;

export function expectsServer(buffer: TextBuffer): boolean {
  return buffer.setting("languageServer") !== "auto" || !seldomServed.test(buffer.majorMode ?? "");
}
