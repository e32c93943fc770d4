// Unsaved edits, kept where they outlast a kill. A journal is lines of JSON: the whole buffer, then each change since.

import { appendFileSync, existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ChangeSet, Text } from "@codemirror/state";
import {
  abbreviatePath,
  choose,
  createTextBuffer,
  echo,
  errorMessage,
  ignore,
  profilePath,
  readFileBytes,
  showBuffer,
  storedLimit,
  type TextBuffer,
  UserError,
  warn,
  writeFileSafely,
  z,
} from "keel/core";
import { oddEndsOf } from "./line-ends";
import { replaceContents } from "./read";
import { type FileFormat, formatSchema, isUnsaved, stateOf } from "./state";
import { visitFile } from "./visit";

const delayMs = 100;

const headSchema = z.object({
  version: z.literal(1),
  name: z.string(),
  file: z.string().optional(),
  stamp: z.string().optional(),
  format: formatSchema,
  odd: z.array(z.number()),
  text: z.string(),
});

type Head = z.infer<typeof headSchema>;

interface Journal {
  readonly path: string;
  /** The changes that are not written yet. */
  pending?: ChangeSet;
  /** What the first line says, and how much has been added to it; absent until it is written. */
  written?: { format: FileFormat; file: string | undefined; stamp: string | undefined; added: number };
  failed?: boolean;
}

const journals = new Map<TextBuffer, Journal>();
let timer: Timer | undefined;

function write(buffer: TextBuffer, journal: Journal): void {
  const { format, stamp } = stateOf(buffer);
  const { name, file } = buffer;
  const { written, pending } = journal;
  journal.pending = journal.written = undefined;
  const current = written?.format === format && written.file === file && written.stamp === stamp;
  if (current && written.added < buffer.length + 2 ** 20) {
    const line = pending ? `${JSON.stringify(pending)}\n` : "";
    if (line) appendFileSync(journal.path, line);
    journal.written = { ...written, added: written.added + line.length };
    return;
  }
  const head: Head = { version: 1, name, file, stamp, format, odd: oddEndsOf(buffer.state), text: buffer.text };
  mkdirSync(profilePath("journal"), { recursive: true, mode: 0o700 });
  writeFileSafely(journal.path, `${JSON.stringify(head)}\n`);
  journal.written = { format, file, stamp, added: 0 };
}

/** Brings every journal up to date, and removes those of buffers that are saved, closed or in `abandoned`. */
export function flush(abandoned: readonly TextBuffer[] = []): void {
  clearTimeout(timer);
  timer = undefined;
  for (const [buffer, journal] of journals) {
    try {
      if (isUnsaved(buffer) && !buffer.deleted && !buffer.nosave && !abandoned.includes(buffer)) write(buffer, journal);
      else if (journals.delete(buffer)) rmSync(journal.path, { force: true });
    } catch (error) {
      if (!journal.failed) warn(`Cannot journal the edits to ${buffer.name}: ${errorMessage(error)}`);
      journal.failed = true;
    }
  }
}

export function note(buffer: TextBuffer, changes: ChangeSet): void {
  const journal = journals.get(buffer) ?? { path: join(profilePath("journal"), `${Bun.randomUUIDv7()}.jsonl`) };
  journals.set(buffer, journal);
  journal.pending = journal.pending?.compose(changes) ?? changes;
  if (!timer) timer = setTimeout(flush, delayMs).unref();
}

function read(path: string): Head {
  const [first = "", ...rest] = readFileBytes(path, storedLimit).toString().split("\n");
  const given = JSON.parse(first);
  if (given?.version > 1) throw new UserError("is from a newer Keel");
  const head = headSchema.parse(given);
  let doc = Text.of(head.text.split("\n"));
  let { odd } = head;
  // What follows the last line break was cut short, or is empty.
  for (const line of rest.slice(0, -1)) {
    const changes = ChangeSet.fromJSON(JSON.parse(line));
    doc = changes.apply(doc);
    odd = odd.flatMap((at) => (changes.mapPos(at + 1, -1) > changes.mapPos(at, 1) ? [changes.mapPos(at, 1)] : []));
  }
  return { ...head, odd, text: doc.toString() };
}

async function restore(head: Head): Promise<void> {
  const visited = head.file === undefined ? undefined : await visitFile(head.file).catch(ignore);
  const buffer = visited ?? createTextBuffer({ name: head.name });
  replaceContents(buffer, head);
  // If the file has changed since, saving will ask.
  if (buffer.modified) stateOf(buffer).stamp = head.stamp;
  showBuffer(buffer);
  flush();
  echo(`Recovered the unsaved edits to ${buffer.name}`);
}

/** The journals that an earlier Keel left. */
export function orphans(): string[] {
  const folder = profilePath("journal");
  const own = [...journals.values()].map(({ path }) => path);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".jsonl")) : [];
  return names
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => !own.includes(path));
}

export async function recover(all: boolean): Promise<void> {
  for (const path of orphans()) {
    const head = await Promise.try(read, path).catch((error) =>
      warn(`The journal ${path} ${error instanceof UserError ? error.message : "cannot be read"}; it is left as it is`),
    );
    if (!head) continue;
    const question = `${abbreviatePath(head.file ?? head.name)} had unsaved edits when Keel stopped`;
    const answer = all ? "recover them" : await choose(question, ["recover them", "ask again later", "discard them"]);
    if (answer === "recover them") await restore(head);
    const kept = [...journals.values()].every(({ failed }) => !failed);
    if (answer === "discard them" || (answer === "recover them" && kept)) rmSync(path);
  }
}
