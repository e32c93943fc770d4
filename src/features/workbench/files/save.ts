import { existsSync } from "node:fs";
import {
  abbreviatePath,
  Cancelled,
  choose,
  confirm,
  currentInvocation,
  echo,
  holdKeys,
  isDirectory,
  promptForFile,
  systemCause,
  type TextBuffer,
  textHooks,
  UserError,
  writeFileSafely,
} from "keel/core";
import { canonicalEncoding, hasMark } from "./codec";
import { encode, Unencodable } from "./encoding";
import { denormalise, oddEndsOf, withOddEnds } from "./line-ends";
import { isWritable, stampOf } from "./read";
import { revert } from "./revert";
import { type FileFormat, stateOf } from "./state";
import { bufferOfFile, setFile } from "./visit";

export interface SaveOptions {
  /** Save under this path, which becomes the buffer's. */
  readonly file?: string;
  /** Write to `file`, but leave the buffer with its own. */
  readonly copy?: boolean;
  /** Overwrite what is on disk without asking. */
  readonly force?: boolean;
}

export function checkedEncoding(name: string): string {
  const encoding = canonicalEncoding(name);
  if (!encoding) throw new UserError(`Unknown encoding: ${name}`);
  return encoding;
}

/** Changes how the buffer will be saved. A new line end applies to every line. */
export function setFormat(buffer: TextBuffer, change: Partial<FileFormat>): void {
  const state = stateOf(buffer);
  const format = { ...state.format, ...change };
  if (change.encoding) {
    format.bom = hasMark(change.encoding) && (change.bom ?? change.encoding !== "utf-8");
    format.tail = state.chosenEncoding = state.doubts = undefined;
  }
  if (change.lineEnd) buffer.dispatch({ effects: withOddEnds(buffer.state, []) });
  state.format = format;
  buffer.markSaved(null);
}

/** A person gets a question where a script gets an error. */
function mayAsk(): boolean {
  for (let call = currentInvocation(); call; call = call.caller) if (call.interactive) return true;
  return false;
}

async function vetTarget(buffer: TextBuffer, file: string): Promise<void> {
  const shown = abbreviatePath(file);
  if (file !== buffer.file) {
    if (existsSync(file) && mayAsk() && !(await confirm(`Overwrite ${shown}?`))) throw new Cancelled();
    return;
  }
  const stamp = stampOf(file);
  if (!stamp || stamp === stateOf(buffer).stamp) return;
  if (!mayAsk()) throw new UserError(`${shown} changed on disk; reload it, or save with force`);
  const answer = await choose(`${shown} changed on disk`, ["cancel", "overwrite it", "reload, losing my edits"]);
  if (answer === "reload, losing my edits") revert(buffer);
  if (answer !== "overwrite it") throw new Cancelled();
}

export function bytesOf(buffer: TextBuffer): Buffer {
  const { format } = stateOf(buffer);
  return encode(denormalise(buffer.text, format.lineEnd, oddEndsOf(buffer.state)), format);
}

async function offerUtf8(buffer: TextBuffer, error: Unencodable): Promise<void> {
  const { number } = buffer.state.doc.lineAt(Math.max(0, buffer.text.indexOf(error.character)));
  const problem = `Cannot save ${buffer.name}: ${error.message}, on line ${number}`;
  const offered = mayAsk() && stateOf(buffer).format.encoding !== "utf-8";
  if (!offered) throw new UserError(`${problem}. Remove it, or use set-file-encoding`);
  if (!(await confirm(`${problem}. Save as UTF-8?`))) throw new UserError(problem);
  setFormat(buffer, { encoding: "utf-8" });
}

async function write(buffer: TextBuffer, file: string, copy: boolean): Promise<void> {
  try {
    writeFileSafely(file, bytesOf(buffer));
  } catch (error) {
    if (!(error instanceof Unencodable))
      throw new UserError(`Cannot save ${abbreviatePath(file)}: ${systemCause(error)}`);
    await offerUtf8(buffer, error);
    return write(buffer, file, copy);
  }
  if (copy) return;
  Object.assign(stateOf(buffer), { stamp: stampOf(file), conflict: undefined, followed: true });
  setFile(buffer, file);
  buffer.markSaved();
}

export function saveBuffer(buffer: TextBuffer, options: SaveOptions = {}): Promise<void> {
  return holdKeys(save(buffer, options));
}

async function save(buffer: TextBuffer, { file: given, force, copy = false }: SaveOptions): Promise<void> {
  const file = given ?? buffer.file ?? (await promptForFile(`Save ${buffer.name} as`, { directory: buffer.directory }));
  const refusal = isDirectory(file)
    ? "it is a folder"
    : !isWritable(file)
      ? "permission denied"
      : file !== buffer.file && (bufferOfFile(file) ?? buffer) !== buffer && "another buffer has it open";
  if (refusal) throw new UserError(`Cannot save ${abbreviatePath(file)}: ${refusal}`);
  await textHooks.beforeSave.run(buffer);
  if (!force) await vetTarget(buffer, file);
  await write(buffer, file, copy);
  echo(`Saved ${abbreviatePath(file)}`);
  if (!copy) await textHooks.afterSave.run(buffer);
}

export async function offerToSave(buffers: readonly TextBuffer[]): Promise<void> {
  let all = false;
  for (const [index, buffer] of buffers.entries()) {
    const choices = ["save", "do not save", ...(index < buffers.length - 1 ? ["save all", "save none"] : []), "cancel"];
    const answer: string = all ? "save" : await choose(`Save ${buffer.location || buffer.name}?`, choices);
    if (answer === "cancel") throw new Cancelled();
    if (answer === "save none") return;
    all ||= answer === "save all";
    if (answer !== "do not save") await saveBuffer(buffer);
  }
}
