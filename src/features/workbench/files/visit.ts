import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { createTextBuffer, holdKeys, isInside, redraw, type TextBuffer, textHooks, warn } from "keel/core";
import { withOddEnds } from "./line-ends";
import { isWritable, readContents, stampOf } from "./read";
import { fileBuffers, stateOf } from "./state";
import { syncWithDisk, watchFiles } from "./watch";

function realPath(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}

/** The buffer that has a file, under this name or through a link. */
export function bufferOfFile(file: string): TextBuffer | undefined {
  const buffers = fileBuffers();
  const real = realPath(file);
  return buffers.find((buffer) => buffer.file === file) ?? buffers.find((buffer) => realPath(buffer.file) === real);
}

/** The file's name, with its folder's if another buffer has that name. */
function nameFor(file: string, buffer?: TextBuffer): string {
  const taken = fileBuffers().some((other) => other !== buffer && other.name === basename(file));
  return taken ? join(basename(dirname(file)), basename(file)) : basename(file);
}

export async function visitFile(file: string): Promise<TextBuffer> {
  const open = bufferOfFile(file);
  if (open) {
    syncWithDisk(open);
    return open;
  }
  const { text, format, odd, stamp, doubts } = readContents(file);
  const buffer = createTextBuffer({ name: nameFor(file), file, text, readOnly: !isWritable(file) });
  if (odd.length > 0) buffer.dispatch({ effects: withOddEnds(buffer.state, odd) });
  Object.assign(stateOf(buffer), { format, stamp, doubts, followed: true });
  watchFiles();
  await holdKeys(textHooks.findFile.run(buffer));
  if (doubts?.length) {
    const [guessed, ...others] = [format.encoding, ...doubts.slice(0, 3)].map((name) => name.toUpperCase());
    warn(`${buffer.name} is read as ${guessed}, which is a guess; reload-with-encoding offers ${others.join(", ")}`);
  }
  return buffer;
}

export function setFile(buffer: TextBuffer, file: string): void {
  if (buffer.file !== file) buffer.name = nameFor(file, buffer);
  buffer.file = file;
  watchFiles();
  redraw();
}

export function followRename(from: string, to: string): void {
  for (const buffer of fileBuffers()) {
    if (!isInside(buffer.file, from)) continue;
    setFile(buffer, to + buffer.file.slice(from.length));
    // A move between file systems makes a new file of the same contents.
    const [state, stamp] = [stateOf(buffer), stampOf(buffer.file)];
    if (state.stamp?.split(" ", 2).join() === stamp?.split(" ", 2).join()) state.stamp = stamp;
    state.conflict = undefined;
  }
}
