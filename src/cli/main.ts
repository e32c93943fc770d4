// The entry point. Each way of running imports only what it needs, and handing over needs almost nothing.

import { describeError, UserError } from "../core/errors";
import { type CommandLine, parseCommandLine, usage } from "./flags";
import { handOver } from "./hand-over";
import { complain, print } from "./output";
import { Client } from "./socket/client";
import { socketPath } from "./socket/path";

/** Whether the command line asks only for things to be opened, which a running Keel can do. */
function onlyOpens(line: CommandLine): boolean {
  if (line.code.length > 0 || line.has("inspect") || line.files.length > 0) return false;
  return !line.has("headless") || (line.operands.length > 0 && !line.has("config"));
}

function neededSocket(line: CommandLine, flag: string): string {
  const socket = socketPath(line);
  if (!socket) throw new UserError(`${flag} needs the control socket`);
  return socket;
}

function editAndWait(line: CommandLine): Promise<number | undefined> {
  if (line.operands.length === 0) throw new UserError("--wait needs a file");
  if (line.ends || line.code.length > 0) throw new UserError("--wait only opens files, and runs no code");
  const socket = neededSocket(line, "--wait");
  return handOver(line, socket, async () => {
    (await import("./detach")).startDetached(line, socket);
    return false;
  });
}

async function claim(socket: string): Promise<boolean> {
  const other = await Client.connect(socket);
  other?.close();
  return !other && (await import("./socket/server")).claimSocket(socket);
}

/** Resolves to the exit code, or to nothing if this process has become a Keel. */
async function main(): Promise<number | undefined> {
  // The launcher starts Bun in Keel's own folder, so that no bunfig.toml, tsconfig.json or .env of the user's is read.
  if (process.env.KEEL_CWD) process.chdir(process.env.KEEL_CWD);
  process.env.PWD = process.cwd();
  delete process.env.KEEL_CWD;

  const line = parseCommandLine(process.argv.slice(2));
  if (line.has("help")) print(usage());
  else if (line.has("version")) print(`keel ${(await import("../../package.json")).version}`);
  else if (line.has("register")) print((await import("./desktop")).registerDesktop());
  else if (line.has("remote")) return (await import("./remote")).runRemotely(line, neededSocket(line, "--remote"));
  else if (line.has("wait")) return editAndWait(line);
  else {
    // A run that ends by itself takes no requests, unless it is given a socket by name.
    const socket = line.ends && !line.has("socket") ? undefined : socketPath(line);
    const handsOver = socket !== undefined && !line.ends && onlyOpens(line);
    const code = handsOver ? await handOver(line, socket, () => claim(socket)) : undefined;
    if (code === undefined)
      await (await import("./launch")).launch(line, socket && !handsOver ? () => claim(socket) : undefined);
    return code;
  }
  return 0;
}

main().then(
  (code) => code === undefined || process.exit(code),
  (error) => {
    complain(describeError(error));
    process.exit(1);
  },
);
