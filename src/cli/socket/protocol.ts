// The control socket carries one JSON value a line: a request, then its reply.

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

/** Gives a reader of chunks, which calls `onLine` for each line, or `onTooLong` as soon as one passes the limit. */
export function lineReader(
  onLine: (line: string) => void,
  { limit = Number.POSITIVE_INFINITY, onTooLong = (): void => {} } = {},
): (chunk: Buffer) => void {
  let parts: Buffer[] = [];
  let size = 0;
  return (chunk) => {
    // Past the limit, nothing more is read.
    for (let start = 0; start < chunk.length && size <= limit; ) {
      const end = chunk.indexOf("\n", start);
      const part = Buffer.from(chunk.subarray(start, end < 0 ? undefined : end));
      size += part.length;
      if (size > limit) onTooLong();
      else parts.push(part);
      if (end < 0 || size > limit) return;
      onLine(Buffer.concat(parts).toString());
      [parts, size, start] = [[], 0, end + 1];
    }
  };
}

export const toLine = (value: Request | Reply): Buffer => Buffer.from(`${JSON.stringify(value)}\n`);
