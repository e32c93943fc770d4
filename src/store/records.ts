// Files of records that a person may edit: `name: value` lines, `+ ` to go on with a value, `#` for a comment, and an
// empty line between two records. Nothing is quoted, and a change rewrites only the lines that it is about.

import { errorMessage, UserError } from "../core/errors";
import { profileFile } from "./file";

/** Values by name. An empty one is the same as none. */
export type Fields = Readonly<Record<string, string | undefined>>;

export interface RecordFile<Item> {
  readonly path: string;
  /** The same array until the file changes. A fault is thrown with its line. */
  list(): readonly Item[];
  /**
   * Edits the file as it is now. For each item `edit` returns the fields to change, `null` to delete it, or nothing.
   * A file that has a fault is left alone.
   */
  change(edit: (item: Item) => Fields | null | undefined, added?: readonly Fields[]): void;
}

/** A field with its continuation lines, or one line of any other kind. */
interface Part {
  readonly name?: string;
  value?: string;
  text: string;
}

/** A record with its comments, or a run of comments alone, or an empty line. */
interface Block<Item> {
  readonly parts: Part[];
  readonly line: number;
  item?: Item;
}

function parseBlocks<Item>(text: string, fault: (line: number, cause: string) => Error): Block<Item>[] {
  const blocks: Block<Item>[] = [];
  let block: Block<Item> | undefined;
  for (const [index, raw] of text.replace(/\n$/, "").split("\n").entries()) {
    const line = raw.trim();
    if (!block || !line) blocks.push({ parts: [], line: index + 1 });
    block = blocks.at(-1) as Block<Item>;
    const last = block.parts.at(-1);
    const [, given, value] = /^([a-z][\w-]*)\s*:(?!\/\/)\s*(.*)$/is.exec(line) ?? [];
    const name = given?.toLowerCase();
    if (name && block.parts.some((part) => part.name === name)) {
      throw fault(index + 1, `a second "${name}"; put an empty line between two records`);
    }
    if (name || !line || line.startsWith("#")) {
      block.parts.push({ name, value, text: raw });
    } else if (line.startsWith("+") && last?.name) {
      last.value += `\n${line.replace(/^\+ ?/, "")}`;
      last.text += `\n${raw}`;
    } else {
      throw fault(index + 1, `expected "name: value", not "${line.slice(0, 60)}"`);
    }
    if (!line) block = undefined;
  }
  return blocks;
}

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
  let known: { text: string; blocks: Block<Item>[]; items: Item[] } | undefined;

  const parse = (text: string): NonNullable<typeof known> => {
    const fault = (line: number, cause: string): Error => new UserError(`${file.path}:${line}: ${cause}`);
    const blocks = parseBlocks<Item>(text, fault);
    for (const block of blocks) {
      const fields = block.parts.flatMap(({ name, value }) => (name ? [[name, value?.trim() || undefined]] : []));
      try {
        if (fields.length > 0) block.item = read(Object.fromEntries(fields));
      } catch (error) {
        throw fault(block.line, errorMessage(error));
      }
    }
    return { text, blocks, items: blocks.flatMap(({ item }) => (item === undefined ? [] : [item])) };
  };
  const load = (): NonNullable<typeof known> => {
    const text = file.read() ?? `${header.replace(/^/gm, "# ")}\n`;
    if (known?.text !== text) known = parse(text);
    return known;
  };

  return {
    get path() {
      return file.path;
    },
    list: () => load().items,
    change(edit, added = []) {
      const lines: string[] = [];
      let dropped = false;
      for (const { parts, item } of load().blocks) {
        const fields = item === undefined ? undefined : edit(item);
        // A deleted record takes the empty line after it along, and leaves its comments.
        if (dropped && !parts[0]?.text.trim()) {
          dropped = false;
          continue;
        }
        const kept = fields === null ? parts.filter((part) => !part.name) : withFields(parts, fields ?? {});
        dropped = kept.length === 0;
        lines.push(...kept.map(({ text }) => text));
      }
      for (const fields of added) {
        if (lines.at(-1)?.trim()) lines.push("");
        lines.push(...withFields([], fields).map(({ text }) => text));
      }
      // What would not load again is never written.
      const next = parse(`${lines.join("\n").trimEnd()}\n`);
      file.write(next.text);
      known = next;
    },
  };
}
