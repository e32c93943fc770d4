// The registers. `+` and `*` are the clipboard, and by default the unnamed one is too.

import { abbreviatePath, UserError } from "keel/core";
import { addKill, newestKill } from "../editing/kill-ring";
import type { Editor } from "./editor";
import { memory, type Register, type Stroke } from "./memory";

const unnamed = '"';
/** What is to go to the clipboard when the command ends, so that a loop of deletions writes to it once. */
let outgoing: Register | undefined;
/** What last went there. The clipboard keeps no shape. */
let sent: Register | undefined;

export const isRegister = (name: string): boolean => /^[\w"+*\-.:/%=]$/.test(name);

export const textOf = ({ shape, lines }: Register): string => lines.join("\n") + (shape === "line" ? "\n" : "");

export const charwise = (text: string): Register => ({ shape: "char", lines: text.split("\n") });

export function fromText(text: string): Register {
  return text.endsWith("\n") ? { shape: "line", lines: text.slice(0, -1).split("\n") } : charwise(text);
}

function typed(strokes: readonly Stroke[]): string {
  return strokes.reduce<string>((text, stroke) => {
    if (typeof stroke !== "string" && stroke.paired) return text + stroke.text.charAt(0);
    if (typeof stroke !== "string") return text.slice(0, Math.max(0, text.length - stroke.before)) + stroke.text;
    if (stroke === "\b") return text.replace(/.$/su, "");
    if (stroke === "\x17" || stroke === "\x15")
      return text.replace(stroke === "\x15" ? /.*$/ : /(\w+|[^\w\s]+)? *$/, "");
    return text + (stroke === "\r" ? "\n" : /^(\t|[ -\u{10ffff}])$/u.test(stroke) ? stroke : "");
  }, "");
}

/** A register that vi fills by itself. */
function computed({ buffer }: Editor, name: string): string | undefined {
  if (name === ".") return memory.inserted && typed(memory.inserted);
  if (name === "%") return buffer.file && abbreviatePath(buffer.file);
  return name === ":" ? memory.commandLine : name === "/" ? memory.query?.source : name === "_" ? "" : undefined;
}

export async function readRegister(ed: Editor, name = unnamed): Promise<Register | undefined> {
  const own = memory.registers.get(name.toLowerCase());
  if (/[+*]/.test(name) || (name === unnamed && ed.options.clipboard)) {
    if (outgoing) return outgoing;
    const kill = await newestKill();
    if (!kill) return own;
    if (sent && kill.text === textOf(sent)) return name === unnamed ? (own ?? sent) : sent;
    return kill.shape === "block" ? { shape: "block", lines: kill.text.split("\n") } : fromText(kill.text);
  }
  const text = computed(ed, name);
  return text === undefined ? own : charwise(text);
}

function appended(old: Register, added: Register): Register {
  if (old.shape !== "char" || added.shape === "line") {
    return { ...old, shape: added.shape === "line" ? "line" : old.shape, lines: [...old.lines, ...added.lines] };
  }
  return charwise(textOf(old) + textOf(added));
}

/** Fills one register, or for a capital adds to it, and returns what it then holds. */
export function setRegister(name: string, content: Register): Register {
  if (!/^[\w"+*-]$/.test(name)) throw new UserError(`Register ${name} cannot be written`);
  const old = /[A-Z]/.test(name) ? memory.registers.get(name.toLowerCase()) : undefined;
  const whole = old ? appended(old, content) : content;
  memory.registers.set(name.toLowerCase(), whole);
  if (/[+*]/.test(name)) outgoing = whole;
  return whole;
}

/** Keeps yanked or deleted text. A `large` deletion goes to the numbered registers. */
export function keep(ed: Editor, name: string | undefined, content: Register, how: "yank" | "small" | "large"): void {
  if (name === "_") return;
  const { registers } = memory;
  const chosen = name === unnamed ? "0" : name;
  const whole = chosen ? setRegister(chosen, content) : content;
  if (how === "large") {
    for (let number = 9; number > 1; number--) {
      const older = registers.get(String(number - 1));
      if (older) registers.set(String(number), older);
    }
    registers.set("1", content);
  }
  if (!chosen && how === "yank") registers.set("0", content);
  else if (!chosen && content.shape !== "line" && content.lines.length === 1) registers.set("-", content);
  registers.set(unnamed, whole);
  if (ed.options.clipboard) outgoing = whole;
}

export async function shareClipboard(): Promise<void> {
  if (!outgoing) return;
  const content = outgoing;
  outgoing = undefined;
  if (!textOf(content)) return;
  sent = content;
  await addKill({ text: textOf(content), shape: content.shape === "block" ? "block" : undefined });
}
