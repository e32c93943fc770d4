import { join } from "node:path";
import type { TextBuffer } from "keel/core";
import { languageOf } from "../../editor/editing/index";

/** The buffer's file, or one that it could have. */
export function pathOf(buffer: TextBuffer): string {
  return buffer.file ?? join(buffer.directory, `buffer.${languageOf(buffer)?.extensions?.split(" ")[0] ?? "txt"}`);
}
