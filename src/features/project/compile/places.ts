// Finds the places that compilers, test runners and stack traces name.

import { statSync } from "node:fs";
import { type Content, expandPath } from "keel/core";

const patterns = [
  /File "(?<path>[^"]+)", line (?<line>\d+)/g,
  /^\s*(?<path>[^:()]+)(?::|\((?=\d+,\d+\)))(?<line>\d+)(?:[:,](?<column>\d+))?\)?/g,
  /(?<=^|[\s"'`([<=])(?:file:\/\/)?(?<path>[^\s"'`()[\]<=:]+)(?::|\((?=\d+,\d+\)))(?<line>\d+)(?:[:,](?<column>\d+))?/g,
];

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** A line of output, in which each mention of a line of an existing file is a button. */
export function withPlaces(text: string, directory: string, button: () => unknown): Content[] {
  for (const pattern of text.length < 2000 ? patterns : []) {
    const pieces: Content[] = [];
    let at = 0;
    for (const { 0: whole, index, groups: { path = "", line, column } = {} } of text.matchAll(pattern)) {
      const file = expandPath(path, directory);
      if (!isFile(file)) continue;
      const name = whole.trimStart();
      const place = { file, line: Number(line), column: Number(column ?? 1) };
      pieces.push(text.slice(at, index + whole.length - name.length), {
        text: name,
        properties: { face: "button accent", place, button },
      });
      at = index + whole.length;
    }
    if (at > 0) return [...pieces, text.slice(at)];
  }
  return [text];
}
