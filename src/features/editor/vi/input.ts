// Where a command's further keys and lines come from: the typeahead, and then the user.

import { Cancelled, currentPrompt, promptForString, readKey, UserError } from "keel/core";
import { type Editor, fail } from "./editor";
import { type MapMode, mappings } from "./mappings";
import { wordAtCursor } from "./motions/words";
import { escapeKey, fromKey, isNamed } from "./notation";
import { readRegister, textOf } from "./registers";
import { adopt, publish } from "./selection";

const deepestMapping = 1000;

async function take(ed: Editor, literal: boolean, label?: string): Promise<string> {
  const ahead = ed.typeahead.shift();
  if (ed.unmapped > 0) ed.unmapped--;
  if (ahead !== undefined || ed.scripted) return ahead ?? escapeKey;
  publish(ed);
  const key = fromKey(await readKey(label, { cancellable: false }), literal);
  adopt(ed);
  return key === "\x03" || (key === "\x07" && ed.keys.at(-1) !== "g") ? escapeKey : key;
}

/** Puts keys before all others. */
export function feed(ed: Editor, keys: readonly string[], remap = false): void {
  ed.typeahead = [...keys, ...ed.typeahead];
  ed.unmapped = remap ? 0 : ed.unmapped + keys.length;
}

/** Replaces the next keys with what they are mapped to. */
async function applyMappings(ed: Editor, mode: MapMode): Promise<void> {
  for (let depth = 0; ed.unmapped === 0; depth++) {
    if (depth > deepestMapping) throw new UserError("The mapping calls itself too often");
    let candidates = mappings.filter((mapping) => mapping.mode === mode);
    let found: (typeof candidates)[number] | undefined;
    for (let length = 0; candidates.length > 0; length++) {
      if (ed.typeahead.length === length) {
        if (ed.scripted || found || mode === "i") break;
        const seen = ed.typeahead.splice(0);
        const key = await take(ed, false);
        ed.typeahead = [...seen, key];
      }
      candidates = candidates.filter(({ from }) => from[length] === ed.typeahead[length]);
      found = candidates.find(({ from }) => from.length === length + 1) ?? found;
      candidates = candidates.filter(({ from }) => from.length > length + 1);
    }
    if (!found) return;
    const { from, to, remap } = found;
    ed.typeahead.splice(0, from.length);
    feed(ed, to, remap);
    // A mapping that starts with its own keys does not apply to them again.
    if (remap && from.every((key, index) => to[index] === key)) ed.unmapped = 1;
    if (to.length === 0) feed(ed, [escapeKey]);
  }
}

interface Reading {
  readonly literal?: boolean;
  readonly label?: string;
  readonly mapped?: MapMode;
}

export async function nextKey(ed: Editor, { literal = false, label, mapped }: Reading = {}): Promise<string> {
  if (mapped && mappings.length > 0) await applyMappings(ed, mapped);
  const key = await take(ed, literal, label);
  ed.keys.push(key);
  ed.heard.push(key);
  return key;
}

/** The character that a command such as `f` or `r` takes. */
export async function nextChar(ed: Editor, literal = true): Promise<string> {
  const key = await nextKey(ed, { literal });
  return key === escapeKey || isNamed(key) ? fail() : key;
}

/** What `C-r` and the next key put in a command line. */
async function quoted(ed: Editor, key: string): Promise<string> {
  if (key === "\x17" || key === "\x01") return wordAtCursor(ed, key === "\x01")?.text ?? "";
  const register = await readRegister(ed, key);
  return register ? textOf(register).replace(/\n$/, "").replaceAll("\n", "\r") : "";
}

async function ask(ed: Editor, label: string, input: string, onInput?: (text: string) => void): Promise<string> {
  publish(ed);
  const insert = async (): Promise<void> => {
    const text = await quoted(ed, fromKey(await readKey(), true));
    await currentPrompt()?.handleKey({ name: "text", text });
  };
  try {
    return await promptForString(label, {
      input,
      history: label === ":" ? "ex" : /^[/?]$/.test(label) ? "vi-search" : false,
      onInput,
      // One Escape leaves, as in Vim.
      onOpen: (prompt) =>
        prompt.configure({ overrideMap: { "escape | C-[ | C-c": "quit-prompt-buffer", "C-r": insert } }),
    });
  } catch (error) {
    if (error instanceof Cancelled) fail();
    throw error;
  } finally {
    adopt(ed);
  }
}

/** A line for `:`, `/` and the like. */
export async function nextLine(
  ed: Editor,
  label: string,
  start = "",
  onInput?: (text: string) => void,
): Promise<string> {
  let line = start;
  for (;;) {
    if (ed.typeahead.length === 0 && !ed.scripted) {
      line = await ask(ed, label, line, onInput);
      break;
    }
    const key = await take(ed, true);
    if (key === "\r" || key === "\n") break;
    if (key === escapeKey || (key === "\b" && !line)) fail();
    if (key === "\b") line = line.replace(/.$/su, "");
    else if (key === "\x15") line = "";
    else if (key === "\x17") line = line.replace(/(\w+|[^\w\s]+)?\s*$/, "");
    else if (key === "\x12") line += await quoted(ed, await take(ed, true));
    else if (key === "\x16") line += await take(ed, true);
    else if (!isNamed(key)) line += key;
  }
  const again = ["\x15", ...[...line].flatMap((char) => (char < " " ? ["\x16", char] : [char])), "\r"];
  ed.keys = ed.keys.concat(again);
  ed.heard = ed.heard.concat(again);
  return line;
}
