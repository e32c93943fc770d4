// Runs ripgrep, and streams what it finds into a list.

import { isAbsolute, join } from "node:path";
import {
  background,
  decodeText,
  deleteBuffer,
  echo,
  endsWithin,
  holdKeys,
  hooks,
  isDirectory,
  type Running,
  runProgramSync,
  setting,
  startProgram,
  type TextBuffer,
  UserError,
} from "keel/core";
import { openPeek, type Peek, type PeekRow } from "../peek/index";
import { ripgrepCommand, trackedButIgnored } from "../project/index";
import { writeThrough } from "./write-back";

/** Results are added in batches. Keys wait for the first, but a slow search soon shows its list while still empty. */
const batchMs = 100;

/** ripgrep gives what is not UTF-8 in base 64. */
type Data = { text: string } | { bytes: string };

interface Match {
  readonly path: Data;
  readonly lines: Data;
  readonly line_number: number;
  readonly submatches: readonly { start: number; end: number }[];
}

export interface Search {
  readonly pattern: string;
  readonly directory: string;
  /** Present while it runs. */
  stop?: () => void;
}

export const searches = new WeakMap<TextBuffer, Search>();

const bytesOf = (data: Data): Buffer => ("text" in data ? Buffer.from(data.text) : Buffer.from(data.bytes, "base64"));

function rowOf({ path, lines, line_number: line, submatches }: Match, directory: string): PeekRow {
  const bytes = bytesOf(lines);
  const text = ("text" in lines ? lines.text : decodeText(bytes)).replace(/\r?\n$/, "");
  // Its offsets count bytes. A line in another encoding is taken to have one for each character.
  const index = (offset: number): number => ("text" in lines ? bytes.toString("utf8", 0, offset).length : offset);
  const matches = submatches.slice(0, 20).map(({ start, end }) => [index(start), index(end)] as const);
  const name = bytesOf(path).toString();
  return {
    file: isAbsolute(name) ? name : join(directory, name),
    line,
    column: (matches[0]?.[0] ?? 0) + 1,
    text,
    matches,
  };
}

async function* rowsOf(output: ReadableStream<Uint8Array<ArrayBuffer>>, directory: string): AsyncGenerator<PeekRow> {
  let rest = "";
  for await (const text of output.pipeThrough(new TextDecoderStream())) {
    const lines = text.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    for (const line of lines) if (line.startsWith('{"type":"match"')) yield rowOf(JSON.parse(line).data, directory);
  }
}

/** Text that is no regular expression, such as `run(`, is searched for as it stands. */
function isPattern(pattern: string): boolean {
  const { stderr } = runProgramSync([...ripgrepCommand(), "--regexp", pattern, "-"]);
  return !stderr.includes("regex parse error");
}

/** Resolves to the number of results, when all are in. */
export async function grep(pattern: string, directory: string): Promise<number> {
  if (!isDirectory(directory)) throw new UserError(`No such folder: ${directory}`);
  const flags = ["--json", "--smart-case", "--crlf", ...(isPattern(pattern) ? [] : ["--fixed-strings"])];
  const command = [...ripgrepCommand(directory), ...flags, ...setting("grepArguments"), "--regexp", pattern];
  const start = (paths: string[]): Running => startProgram([...command, "--", ...paths], { cwd: directory });
  let child = start(["."]);
  const tracked = trackedButIgnored(directory);
  const complaint = new Response(child.stderr).text();
  const limit = setting("grepLimit");
  let [count, stopped] = [0, false];
  const search: Search = {
    pattern,
    directory,
    stop: () => {
      stopped = true;
      child.stop();
    },
  };
  const pending: PeekRow[] = [];
  const seen = new Set<string>();
  const read = async (): Promise<void> => {
    for await (const row of rowsOf(child.stdout, directory)) {
      if (count === limit) search.stop?.();
      if (stopped) break;
      seen.add(row.file);
      count += 1;
      pending.push(row);
    }
  };
  const reading = read().then(async () => {
    const more = (await tracked).filter((name) => !seen.has(join(directory, name)));
    while (more.length > 0 && !stopped) {
      child = start(more.splice(0, 1000).map((name) => `./${name}`));
      await read();
    }
  });

  let list: Peek | undefined;
  const forget = hooks.bufferDeleted.on((buffer) => buffer === list?.buffer && search.stop?.());
  /** Returns whether the search has ended. */
  const showBatch = async (): Promise<boolean> => {
    let ended = await endsWithin(reading, batchMs);
    if (!list && !ended && count === 0) ended = await endsWithin(reading, 3 * batchMs);
    if (!list && (count > 0 || !ended)) {
      list = openPeek({ title: `Search for ${pattern}`, directory, mode: "grep-mode", editable: true, grouped: true });
      searches.set(list.buffer, search);
      writeThrough(list.buffer);
    }
    // Its threads finish in any order; within a batch, at least, the order can be that of the names.
    const rows = pending.splice(0).sort((a, b) => (a.file === b.file ? 0 : a.file < b.file ? -1 : 1));
    if (rows.length > 0 && !list?.buffer.deleted) await list?.add(rows);
    return ended;
  };
  try {
    for (let ended = await holdKeys(showBatch()); !ended; ) ended = await background(showBatch());
    await reading;
  } finally {
    forget();
    search.stop = undefined;
    child.stop();
  }
  if (list && count === 0) await deleteBuffer(list.buffer);
  const problem = (await complaint).trim().replace(/\s+/g, " ");
  if (problem && count === 0) throw new UserError(problem);
  const found = `${count || "No"} matching line${count === 1 ? "" : "s"}`;
  echo(stopped ? `${found}, and the search was stopped${count === limit ? " at grepLimit" : ""}` : found);
  return count;
}
