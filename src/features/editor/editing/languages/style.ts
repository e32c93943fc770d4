// Finds out how a file is laid out.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import detectIndent from "detect-indent";
import { errorMessage, readFileText, type Settings, type TextBuffer, warn } from "keel/core";

type Style = Partial<Pick<Settings, "indentWidth" | "indentWithTabs" | "tabWidth" | "fillColumn">>;

/** Wrapped, lines this long on average put so much text on screen that each key is slow to show. */
const longestWrapped = 50_000;

/** The nearest first. */
function editorConfigs(folder: string): string[] {
  const above = folder === dirname(folder) ? [] : editorConfigs(dirname(folder));
  return [join(folder, ".editorconfig")].filter(existsSync).concat(above);
}

async function declared(file: string): Promise<Style> {
  const names = editorConfigs(dirname(file));
  if (names.length === 0) return {};
  const width = (value: unknown): number | undefined =>
    typeof value === "number" && value >= 1 && value <= 32 ? Math.round(value) : undefined;
  try {
    // Left to read the files itself, the library takes only UTF-8. It asks for none above the root one.
    const files = names.map((name) => ({
      name,
      get contents(): Buffer {
        return Buffer.from(readFileText(name));
      },
    }));
    const { indent_style, indent_size, tab_width, max_line_length } = (await import("editorconfig")).parseFromFilesSync(
      file,
      files,
    );
    const fillColumn =
      typeof max_line_length === "number" && max_line_length >= 1 ? Math.round(max_line_length) : undefined;
    const indentWithTabs = indent_style === "tab" ? true : indent_style === "space" ? false : undefined;
    return { indentWithTabs, indentWidth: width(indent_size), tabWidth: width(tab_width), fillColumn };
  } catch (error) {
    warn(`Cannot read .editorconfig: ${errorMessage(error)}`);
    return {};
  }
}

/** Some C and shell code steps by two or four columns, and writes every eight as a tab. */
const mixed = /^(?: {4}| {6})\S.*(?:[{)]|then|do|else)\n\t\S/gm;

/** The commonest step after a line that opens a block. Aligned arguments and comments do not sway it. */
function stepAfterOpeners(code: string): number | undefined {
  const steps = code
    .matchAll(/^( *)\S.*(?:[{:]|\b(?:then|do|let))\n(?=\1( {2,8})\S)/gm)
    .map(([, , step = ""]) => step.length);
  return [...Map.groupBy(steps, (step) => step)].toSorted(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

export function styleOf(text: string): Style {
  // The stars of a comment are one column in, and would hide the step.
  const bare = text.replace(/^[ \t]*\*.*\n/gm, "");
  const isMixed = (bare.match(mixed)?.length ?? 0) > 1;
  const code = isMixed ? bare.replace(/^\t+/gm, (tabs) => " ".repeat(8 * tabs.length)) : bare;
  const { type, amount } = detectIndent(code);
  if (type === "tab") return { indentWithTabs: true };
  const indentWidth = stepAfterOpeners(code) ?? amount;
  const width = indentWidth >= 2 && indentWidth <= 8 ? { indentWithTabs: false, indentWidth } : {};
  return isMixed ? { ...width, tabWidth: 8 } : width;
}

export async function adoptStyle(buffer: TextBuffer): Promise<void> {
  if (buffer.length / buffer.state.doc.lines > longestWrapped) buffer.configure({ lineWrapping: false });
  const observed = styleOf(buffer.state.sliceDoc(0, 30_000));
  const stated = Object.entries(buffer.file ? await declared(buffer.file) : {});
  buffer.configure({ ...observed, ...Object.fromEntries(stated.filter(([, value]) => value !== undefined)) });
}
