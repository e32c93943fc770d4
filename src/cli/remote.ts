// `--remote`: runs the command line's code in a running Keel.

import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { UserError } from "../core/errors";
import type { CommandLine } from "./flags";
import { exitCodeOf } from "./hand-over";
import { print } from "./output";
import { Client } from "./socket/client";
import type { Request } from "./socket/protocol";

async function requestsOf(line: CommandLine): Promise<Request[]> {
  const script = line.value("script");
  const load = (file: string): Request => ({ type: "load", file: resolve(file) });
  const requests: Request[] = line.code.map(({ name, value }) =>
    name === "eval" ? { type: "eval", code: value } : load(value),
  );
  if (script !== undefined)
    return [...requests, script === "-" ? { type: "eval", code: await Bun.stdin.text() } : load(script)];
  if (line.operands.length > 0)
    requests.unshift({ type: "open", operands: line.operands, cwd: process.cwd(), loaded: true });
  // A REPL that would refuse every line says so before the first.
  return line.ends ? requests : [...requests, { type: "eval", code: "" }];
}

/** Whether the code stops in the middle of something, so that the next line belongs to it. */
function isUnfinished(code: string): boolean {
  try {
    new Bun.Transpiler({ loader: "ts", replMode: true }).transformSync(code);
    return false;
  } catch (error) {
    const first = error instanceof AggregateError ? error.errors[0] : error;
    return /end of file|multi-line comment/.test(String(first)) || code.split("`").length % 2 === 0;
  }
}

async function* entries(): AsyncGenerator<string> {
  const { stdin, stderr } = process;
  const reader = createInterface({ input: stdin, output: stdin.isTTY ? stderr : undefined, prompt: "keel> " });
  let code = "";
  reader.prompt();
  for await (const line of reader) {
    code += `${line}\n`;
    if (!isUnfinished(code)) {
      yield code;
      code = "";
    }
    reader.setPrompt(code ? "  ... " : "keel> ");
    if (stdin.isTTY) reader.prompt();
  }
  if (code) yield code;
}

/** Resolves to the exit code. */
export async function runRemotely(line: CommandLine, socket: string): Promise<number> {
  const client = await Client.connect(socket);
  if (!client) throw new UserError(`No Keel is listening on ${socket}`);
  for (const request of await requestsOf(line)) {
    const reply = await client.send(request);
    print(reply.output);
    if (reply.error || reply.exited !== undefined) return exitCodeOf(reply);
  }
  if (line.ends) return 0;
  let worst = 0;
  for await (const code of entries()) {
    const reply = await client.send({ type: "eval", code });
    print(reply.output);
    worst = Math.max(worst, exitCodeOf(reply));
    if (reply.exited !== undefined) break;
  }
  return process.stdin.isTTY ? 0 : worst;
}
