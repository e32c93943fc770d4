// A second `keel URL` gives its operands to the first. This must be quick, so it imports next to nothing.

import { UserError } from "../core/errors";
import type { CommandLine } from "./flags";
import { complain } from "./output";
import { Client } from "./socket/client";
import type { Reply } from "./socket/protocol";

const patienceMs = 15_000;

/** Reports what went wrong, if anything did, and gives the exit code. */
export function exitCodeOf({ error, exited }: Reply): number {
  if (error) complain(error);
  return exited ?? (error ? 1 : 0);
}

/** Resolves to the exit code, or to nothing if that Keel was on its way out. */
async function deliver(client: Client, line: CommandLine): Promise<number | undefined> {
  const files = line.has("wait");
  const opened = await client.send({ type: "open", operands: line.operands, cwd: process.cwd(), files });
  if (opened.exited !== undefined) return undefined;
  if (opened.headless && !line.has("headless")) complain(`Handed over to a headless Keel (process ${opened.headless})`);
  if (opened.error || !files) return exitCodeOf(opened);
  return exitCodeOf(await client.send({ type: "wait", buffers: opened.buffers ?? [] }));
}

/**
 * Hands the operands to the Keel at `socket`, and resolves to the exit code. While none answers, `takeOver` is tried:
 * if that succeeds, the result is nothing.
 */
export async function handOver(
  line: CommandLine,
  socket: string,
  takeOver: () => Promise<boolean>,
): Promise<number | undefined> {
  for (let waited = 0; waited < patienceMs; waited += 20) {
    const client = await Client.connect(socket);
    const code = client && (await deliver(client, line));
    if (code !== undefined) return code;
    if (!client && (await takeOver())) return undefined;
    await Bun.sleep(20);
  }
  throw new UserError(`Another Keel has claimed ${socket}, but does not answer`);
}
