// The notes file is written through its buffer, so it keeps its encoding, and edits that are not saved yet.

import { mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import {
  abbreviatePath,
  type Buffer,
  deleteBuffer,
  echo,
  expandPath,
  ignore,
  isTextBuffer,
  isWebBuffer,
  panesOf,
  profilePath,
  type TextBuffer,
  UserError,
} from "keel/core";
import { languageOf } from "../../editor/editing/index";
import { findFileBuffer, saveBuffer, visitFile } from "../../workbench/files/index";
import { selectedMarkdown } from "./read";
import { fenced, link, plainLine, quoted } from "./text";

export function notesPath(buffer: Buffer): string {
  const named = buffer.setting("notesFile");
  return named ? expandPath(named, homedir()) : profilePath("notes.md");
}

function fromText(buffer: TextBuffer): [heading: string, body: string] {
  const { state, file, name } = buffer;
  const { from, to } = state.selection.main;
  const { number } = state.doc.lineAt(from);
  const heading = file ? link(`${name}:${number}`, `${pathToFileURL(file).href}#L${number}`) : plainLine(name);
  if (from === to && !file) throw new UserError("Nothing is selected");
  return [heading, from === to ? "" : fenced(state.sliceDoc(from, to), languageOf(buffer)?.name.replace(/-mode$/, ""))];
}

async function noteOn(buffer: Buffer): Promise<[heading: string, body: string]> {
  if (isTextBuffer(buffer)) return fromText(buffer);
  if (!isWebBuffer(buffer)) throw new UserError("This buffer has nothing to capture");
  const heading = link(buffer.title, buffer.url);
  const markdown = await selectedMarkdown(buffer);
  return [heading, markdown && quoted(markdown)];
}

async function append(file: string, note: string): Promise<void> {
  const wasOpen = findFileBuffer(file) !== undefined;
  const notes = await visitFile(file);
  if (notes.readOnly) throw new UserError(`${abbreviatePath(file)} is read-only`);
  const { length, modified } = notes;
  const ending = notes.state.sliceDoc(Math.max(0, length - 2));
  notes.replace(
    length,
    length,
    `${length === 0 || ending === "\n\n" ? "" : ending.endsWith("\n") ? "\n" : "\n\n"}${note}`,
  );
  if (modified) return echo(`Added to ${notes.name}, which has other edits and is not saved`);
  mkdirSync(dirname(file), { recursive: true });
  await saveBuffer(notes);
  if (!wasOpen && panesOf(notes).length === 0) await deleteBuffer(notes);
  echo(`Captured in ${abbreviatePath(file)}`);
}

let writing: Promise<unknown> = Promise.resolve();

export async function capture(buffer: Buffer, file: string): Promise<void> {
  const [heading, body] = await noteOn(buffer);
  const time = new Date().toLocaleString("sv").slice(0, 16);
  // A second capture must not take the first one's text for an unsaved edit.
  const written = writing.then(() => append(file, `${[`## ${heading}`, time, body].filter(Boolean).join("\n\n")}\n`));
  writing = written.catch(ignore);
  await written;
}
