// The control socket carries one JSON value a line: a request, then its reply.

import type { Socket } from "node:net";

export const requestBytesLimit = 1_000_000;
export const requestsPerSecond = 100;

export type Request =
  | { type: "open"; operands: readonly string[]; cwd: string; files?: boolean; loaded?: boolean }
  | { type: "wait"; buffers: readonly number[] }
  | { type: "eval"; code: string }
  | { type: "load"; file: string };

export interface Reply {
  /** Why the request was refused or failed. */
  error?: string;
  /** It was refused for the rate alone, and may be sent again. */
  busy?: boolean;
  /** Keel exited with this code before it could answer. */
  exited?: number;
  /** What `eval` gave, as it is to be printed. */
  output?: string;
  /** The ids of the buffers that `open` opened. */
  buffers?: number[];
  /** The process id of a Keel that opened them where nobody can see. */
  headless?: number;
}

/** Calls `onLine` for each line, or `onTooLong` as soon as one passes the limit and then reads no more. */
export function readLines(
  socket: Socket,
  onLine: (line: string) => void,
  { limit = Number.POSITIVE_INFINITY, onTooLong = (): void => {} } = {},
): void {
  let parts: Buffer[] = [];
  let size = 0;
  const onData = (chunk: Buffer): void => {
    for (let start = 0; start < chunk.length; ) {
      const end = chunk.indexOf("\n", start);
      const part = chunk.subarray(start, end < 0 ? undefined : end);
      size += part.length;
      if (size > limit) {
        socket.off("data", onData);
        onTooLong();
        return;
      }
      parts.push(part);
      if (end < 0) return;
      onLine(Buffer.concat(parts).toString());
      [parts, size, start] = [[], 0, end + 1];
    }
  };
  socket.on("data", onData);
}

export function writeLine(socket: Socket, value: Request | Reply): void {
  if (socket.writable) socket.write(`${JSON.stringify(value)}\n`);
}
