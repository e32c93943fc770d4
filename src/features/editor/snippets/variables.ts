// The variables of snippets, by the names that the protocol and VS Code give them.

import { basename, dirname, parse } from "node:path";
import type { TextBuffer } from "keel/core";
import { languageOf } from "../editing/index";
import { snippetVariables } from "./registry";

const padded = (value: number, digits = 2): string => String(value).padStart(digits, "0");

function timeVariables(now = new Date()): Record<string, string> {
  const named = (options: Intl.DateTimeFormatOptions): string => now.toLocaleDateString("en-US", options);
  const offset = Math.abs(now.getTimezoneOffset());
  return {
    CURRENT_YEAR: String(now.getFullYear()),
    CURRENT_YEAR_SHORT: padded(now.getFullYear() % 100),
    CURRENT_MONTH: padded(now.getMonth() + 1),
    CURRENT_MONTH_NAME: named({ month: "long" }),
    CURRENT_MONTH_NAME_SHORT: named({ month: "short" }),
    CURRENT_DATE: padded(now.getDate()),
    CURRENT_DAY_NAME: named({ weekday: "long" }),
    CURRENT_DAY_NAME_SHORT: named({ weekday: "short" }),
    CURRENT_HOUR: padded(now.getHours()),
    CURRENT_MINUTE: padded(now.getMinutes()),
    CURRENT_SECOND: padded(now.getSeconds()),
    CURRENT_MILLISECOND: padded(now.getMilliseconds(), 3),
    CURRENT_SECONDS_UNIX: String(Math.floor(now.getTime() / 1000)),
    CURRENT_MILLISECONDS_UNIX: String(now.getTime()),
    CURRENT_TIMEZONE_NAME: Intl.DateTimeFormat().resolvedOptions().timeZone,
    CURRENT_TIMEZONE_OFFSET: `${now.getTimezoneOffset() > 0 ? "-" : "+"}${padded(Math.floor(offset / 60))}:${padded(offset % 60)}`,
  };
}

function textVariables(buffer: TextBuffer, cursor: number): Record<string, string> {
  const { state, file = buffer.name, directory } = buffer;
  const { from, to, head } = state.selection.ranges[cursor] ?? state.selection.main;
  const line = state.doc.lineAt(head);
  const word = state.wordAt(head);
  const { comment } = languageOf(buffer) ?? {};
  return {
    TM_SELECTED_TEXT: state.sliceDoc(from, to),
    SELECTION: state.sliceDoc(from, to),
    TM_CURRENT_LINE: line.text,
    TM_CURRENT_WORD: word ? state.sliceDoc(word.from, word.to) : "",
    TM_LINE_INDEX: String(line.number - 1),
    TM_LINE_NUMBER: String(line.number),
    TM_FILENAME: basename(file),
    TM_FILENAME_BASE: parse(file).name,
    TM_DIRECTORY: buffer.file ? dirname(file) : directory,
    TM_DIRECTORY_BASE: basename(buffer.file ? dirname(file) : directory),
    TM_FILEPATH: buffer.file ?? "",
    CURSOR_INDEX: String(cursor),
    CURSOR_NUMBER: String(cursor + 1),
    LINE_COMMENT: comment?.line ?? "",
    BLOCK_COMMENT_START: comment?.block?.[0] ?? "",
    BLOCK_COMMENT_END: comment?.block?.[1] ?? "",
    RANDOM: padded(Math.floor(Math.random() * 1e6), 6),
    RANDOM_HEX: crypto.randomUUID().slice(0, 6),
    UUID: crypto.randomUUID(),
  };
}

/** Gives the variables' values at one of a buffer's cursors. */
export function variablesAt(
  buffer: TextBuffer,
  cursor: number,
  clipboard: string,
): (name: string) => string | undefined {
  return (name) => {
    const defined = snippetVariables.find(name);
    if (defined) return String(defined.value(buffer) ?? "");
    if (name === "CLIPBOARD") return clipboard.replace(/\r\n?/g, "\n");
    const values = name.startsWith("CURRENT_") ? timeVariables() : textVariables(buffer, cursor);
    return Object.hasOwn(values, name) ? values[name] : undefined;
  };
}
