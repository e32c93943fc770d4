import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { background, echo, ignore, launchProgram, readFileBytes, UserError, type WebBuffer, z } from "keel/core";
import { clipboardRing } from "../../workbench/clipboard/index";
import { page } from "./page";

const fieldSchema = z.object({ id: z.number(), text: z.string(), secret: z.boolean() }).optional();

function editorOf(buffer: WebBuffer): string[] {
  const configured = buffer.setting("externalEditorProgram");
  const command = configured.length > 0 ? configured : (process.env.VISUAL || process.env.EDITOR)?.trim().split(/\s+/);
  if (!command?.[0]) throw new UserError('No editor is set: configure externalEditorProgram, such as ["gvim", "-f"]');
  if (!Bun.which(command[0])) throw new UserError(`The editor ${command[0]} was not found`);
  return command;
}

/** An editor may save in its own default encoding and line ends, and end the last line. */
export function decodeEdited(bytes: Uint8Array, original: string): string {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  const decode = (encoding: string, fatal = false): string =>
    new TextDecoder(encoding as "utf-8", { fatal }).decode(bytes);
  let text: string;
  try {
    text = decode(marked ?? "utf-8", !marked);
  } catch {
    text = decode("windows-1252");
  }
  text = text.replace(/\r\n?/g, "\n");
  return original.endsWith("\n") ? text : text.replace(/\n$/, "");
}

async function edit(command: string[], text: string): Promise<string> {
  // The runtime folder is in memory, so a nosave buffer's text stays off the disk.
  const base = process.env.XDG_RUNTIME_DIR ?? tmpdir();
  const folder = await mkdtemp(join(base, "keel-field-")).catch(() => mkdtemp(join(tmpdir(), "keel-field-")));
  const file = join(folder, "field.txt");
  try {
    await writeFile(file, text, { mode: 0o600 });
    const code = await launchProgram([...command, file]);
    const edited = decodeEdited(readFileBytes(file), text);
    if (code === 0) return edited;
    if (edited !== text) await clipboardRing.copy(edited);
    const saved = edited === text ? "" : ", and what it saved is on the clipboard";
    throw new UserError(`${command[0]} exited with status ${code}; the field is unchanged${saved}`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function editField(buffer: WebBuffer): Promise<void> {
  const command = editorOf(buffer);
  const fields = page.in(await buffer.focusedDocument());
  const field = fieldSchema.parse(await fields.borrow());
  if (!field) throw new UserError("No text field has focus");
  if (field.secret) throw new UserError("A password is not written to a file");
  echo(`Waiting for ${command[0]}`);
  const text = await background(edit(command, field.text));
  if (text === field.text) return echo("The text is unchanged");
  if (await fields.fill(field.id, text).catch(ignore)) return echo("The field has the edited text");
  await clipboardRing.copy(text);
  throw new UserError("The field has gone; the edited text is on the clipboard");
}
