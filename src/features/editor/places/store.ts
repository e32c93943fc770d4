import { abbreviatePath, expandPath, type Fields, recordFile } from "keel/core";

export interface Place {
  readonly name: string;
  readonly file: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  /** The start of its line, and of the one below, by which it is found when the file has changed. */
  readonly text: string;
  readonly below: string;
}

const header = `Bookmarks of places in files. Each has a name, a file, and a line and column that count from 1.
When the file has changed, the place is the nearest line that has the text.`;

function count(field: string, given = "1"): number {
  if (!/^[1-9]\d*$/.test(given)) throw new Error(`the ${field} must be a number from 1, not "${given}"`);
  return Number(given);
}

export const places = recordFile("places.rec", header, ({ name, file, line, column, text = "", below = "" }): Place => {
  if (!name || !file) throw new Error(`a bookmark needs a ${name ? "file" : "name"}`);
  return { name, file: expandPath(file), line: count("line", line), column: count("column", column), text, below };
});

export function fieldsOf({ name, file, line, column, text, below }: Place): Fields {
  return { name, file: abbreviatePath(file), line: String(line), column: String(column), text, below };
}
