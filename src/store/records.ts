// Files of records that a person may edit: `name: value` lines, `+ ` to go on with a value, `#` for a comment, and an
// empty line between two records. Nothing is quoted, and a change rewrites only the lines that it is about.

import { errorMessage, UserError } from "../core/errors";
import { ignore } from "../core/time";
import { profileFile } from "./file";

/** Values by name. An empty one is the same as none. */
export type Fields = Readonly<Record<string, string | undefined>>;

export interface RecordFile<Item> {
  readonly path: string;
  /** The same array until the file changes. A fault is thrown with its line. */
  list(): readonly Item[];
  /**
   * Edits the file as it is now. For each item `edit` returns the fields to change, `null` to delete it, or nothing.
   * `added` is read after that. A file that has a fault is left alone.
   */
  change(edit: (item: Item) => Fields | null | undefined, added?: Iterable<Fields>): void;
}

/** A field with its continuation lines, or one line of any other kind. */
interface Part {
  readonly name?: string;
  value?: string;
  text: string;
}

/** A record with its comments, or a run of comments alone, or an empty line. */
interface Block {
  readonly parts: Part[];
  readonly line: number;
}

/** One at a time, as they take many times the memory of their text. */
function* blocksOf(text: string, fault: (line: number, cause: string) => Error): Generator<Block> {
  let block: Block | undefined;
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = text.indexOf("\n", start);
    const raw = text.slice(start, end < 0 ? undefined : end);
    start += raw.length + 1;
    const line = raw.trim();
    if (!line) {
      if (block) yield block;
      block = undefined;
      yield { parts: [{ text: raw }], line: number };
      continue;
    }
    block ??= { parts: [], line: number };
    const last = block.parts.at(-1);
    const [, given, value] = /^([a-z][\w-]*)\s*:(?!\/\/)\s*(.*)$/is.exec(line) ?? [];
    const name = given?.toLowerCase();
    if (name && block.parts.some((part) => part.name === name)) {
      throw fault(number, `a second "${name}"; put an empty line between two records`);
    }
    if (name || line.startsWith("#")) {
      block.parts.push({ name, value, text: raw });
    } else if (line.startsWith("+") && last?.name) {
      last.value += `\n${line.replace(/^\+ ?/, "")}`;
      last.text += `\n${raw}`;
    } else {
      throw fault(number, `expected "name: value", not "${line.slice(0, 60)}"`);
    }
  }
  if (block) yield block;
}

const isRecord = ({ parts }: Block): boolean => parts.some(({ name }) => name);
const textOf = (parts: readonly Part[]): string => parts.map(({ text }) => text).join("\n");

function withFields(parts: readonly Part[], fields: Fields): Part[] {
  const result = [...parts];
  for (const [name, given] of Object.entries(fields)) {
    const value = given?.trim().toWellFormed().replaceAll("\0", "");
    const index = result.findIndex((part) => part.name === name);
    if (value === result[index]?.value) continue;
    const text = `${name}: ${value?.replace(/\r\n?|\n/g, "\n+ ")}`.replace(/ +(?=\n)/g, "");
    result.splice(index < 0 ? result.length : index, 1, ...(value ? [{ name, value, text }] : []));
  }
  return result;
}

/**
 * Declares one of the profile's files. `read` makes an item of a record, or throws the reason why it cannot.
 * `header` is the comment that a new file starts with.
 */
export function recordFile<Item>(name: string, header: string, read: (fields: Fields) => Item): RecordFile<Item> {
  const file = profileFile(name);
  const fault = (line: number, cause: string): Error => new UserError(`${file.path}:${line}: ${cause}`);
  let known: { text: string; items: Item[] } | undefined;

  function* itemsOf(text: string): Generator<Item> {
    for (const block of blocksOf(text, fault)) {
      if (!isRecord(block)) continue;
      const fields: Record<string, string | undefined> = {};
      for (const { name, value } of block.parts) if (name) fields[name] = value?.trim() || undefined;
      try {
        yield read(fields);
      } catch (error) {
        throw fault(block.line, errorMessage(error));
      }
    }
  }
  const load = (): NonNullable<typeof known> => {
    const text = file.read() ?? `${header.replace(/^/gm, "# ")}\n`;
    if (known?.text !== text) known = { text, items: [...itemsOf(text)] };
    return known;
  };

  return {
    get path() {
      return file.path;
    },
    list: () => load().items,
    change(edit, added = []) {
      const { text, items } = load();
      const blocks: string[] = [];
      let dropped = false;
      let index = 0;
      for (const block of blocksOf(text, fault)) {
        const { parts } = block;
        const fields = isRecord(block) ? edit(items[index++] as Item) : undefined;
        // A deleted record takes the empty line after it along, and leaves its comments.
        if (dropped && !parts[0]?.text.trim()) {
          dropped = false;
          continue;
        }
        const kept = fields === null ? parts.filter((part) => !part.name) : withFields(parts, fields ?? {});
        dropped = kept.length === 0;
        if (!dropped) blocks.push(textOf(kept));
      }
      for (const fields of added) {
        if (blocks.at(-1)?.trim()) blocks.push("");
        blocks.push(textOf(withFields([], fields)));
      }
      // What would not load again is never written.
      const next = `${blocks.splice(0).join("\n").trimEnd()}\n`;
      itemsOf(next).forEach(ignore);
      file.write(next);
    },
  };
}
