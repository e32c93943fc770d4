// Listens from the first moment of start-up, so it imports little. Requests wait until Keel can serve them.

import { lstatSync, mkdirSync, rmSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { dirname } from "node:path";
import { describeError, errorMessage, UserError } from "../../core/errors";
import { ignore } from "../../core/time";
import { tryLock } from "../../store/lock";
import { runtimePath, shortHash } from "./path";
import { lineReader, type Reply, requestBytesLimit, requestsPerSecond, toLine } from "./protocol";

/** Answers the requests of one connection. The signal says that the other side has gone. */
export type Session = (request: unknown, gone: AbortSignal) => Promise<Reply>;

const sessions = Promise.withResolvers<() => Session>();
const connections = new Set<Socket>();
let allowance = requestsPerSecond;
let lastRequest = 0;

export function serveRequests(newSession: () => Session): void {
  sessions.resolve(newSession);
}

function withinRate(): boolean {
  const now = performance.now();
  allowance = Math.min(requestsPerSecond, allowance + ((now - lastRequest) * requestsPerSecond) / 1000);
  lastRequest = now;
  return allowance >= 1 && allowance-- > 0;
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    throw new UserError("A request must be one line of JSON");
  }
}

function writeLine(socket: Socket, reply: Reply): void {
  if (socket.writable) socket.write(toLine(reply));
}

function accept(socket: Socket): void {
  const gone = new AbortController();
  const session = sessions.promise.then((newSession) => newSession());
  connections.add(socket);
  socket.on("error", ignore).on("close", () => {
    connections.delete(socket);
    gone.abort();
  });
  const answer = async (line: string): Promise<Reply> => {
    if (!withinRate()) return { busy: true, error: `More than ${requestsPerSecond} requests a second` };
    const request = parse(line);
    return (await session)(request, gone.signal);
  };
  const onLine = async (line: string): Promise<void> => {
    writeLine(socket, await answer(line).catch((error) => ({ error: describeError(error) })));
    // A sender that floods and never reads would have its refusals pile up here.
    if (socket.writableLength > 64 * requestBytesLimit) socket.destroy();
  };
  const onTooLong = (): void => {
    writeLine(socket, { error: `A request may have at most ${requestBytesLimit} bytes` });
    socket.end();
  };
  socket.on("data", lineReader(onLine, { limit: requestBytesLimit, onTooLong }));
}

/** Listens at `path`, unless another Keel has claimed it. The lock settles which of two that start at once does. */
export async function claimSocket(path: string): Promise<boolean> {
  const lock = tryLock(runtimePath(`${shortHash(path)}.lock`));
  if (!lock) return false;
  const server = createServer(accept);
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    if (lstatSync(path, { throwIfNoEntry: false })?.isSocket()) rmSync(path);
    await new Promise<void>((resolve, reject) => {
      // The socket must be its owner's alone from the moment that it exists.
      const umask = process.umask(0o177);
      server.on("error", reject).listen(path, resolve);
      process.umask(umask);
    });
  } catch (error) {
    throw new UserError(`Cannot listen on ${path}: ${errorMessage(error)}`);
  }
  process.on("exit", (code) => {
    rmSync(path, { force: true });
    for (const socket of connections) writeLine(socket, { exited: code });
    lock.close();
  });
  return true;
}
