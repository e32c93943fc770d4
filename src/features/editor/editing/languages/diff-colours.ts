import { defineViewModule, shellModuleUrl, type TextBuffer } from "keel/core";
import { grammarOf, languageOfName } from "./define";
import type { DiffPart } from "./protocol";

const view = defineViewModule<{ parts: DiffPart[] }>(new URL("./diff-colours.client.ts", import.meta.url));

/** Colours the code in a buffer's unified diff. Each file's hunks lie from line `at` up to `end`, counted from 0. */
export function colourDiff(buffer: TextBuffer, files: readonly { path: string; at: number; end: number }[]): void {
  const parts = files.flatMap(({ path, at, end }): DiffPart[] => {
    const language = languageOfName(path);
    if (!language?.grammar) return [];
    return [{ at, end, grammar: grammarOf(language, shellModuleUrl), comment: language.comment?.block }];
  });
  view.enable(buffer, { parts });
}
