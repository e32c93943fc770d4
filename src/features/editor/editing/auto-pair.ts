// Brackets and quotes in pairs: in code by default, and in any buffer with `auto-pair-mode`.

import {
  advise,
  arg,
  configure,
  currentInvocation,
  currentTextBuffer,
  defineMode,
  type Key,
  type TextBuffer,
} from "keel/core";
import { textCommand } from "./define";
import { quotesOf } from "./languages/define";

const pairs = (): typeof import("./pairs") => require("./pairs");
const [mode, codeMode] = ["auto-pair-mode", "code-pair-mode"];
const brackets = '( | ) | [ | ] | { | } | "';

/** The key that ran the command, by itself or as one of vi's. */
export function keyOfCommand(): Key | undefined {
  const { key, caller } = currentInvocation() ?? {};
  return key ?? (caller?.name === "vi-keys" ? caller.key : undefined);
}

/** Only a key from a keyboard has a code. A macro keeps it, and `press` gives none. */
export const isRealKey = (): boolean => keyOfCommand()?.code !== undefined;

function pairsCode(buffer: TextBuffer): boolean {
  if (!quotesOf(buffer) || buffer.readOnly || buffer.hasMode("vi-replace-mode")) return false;
  return buffer.hasMode(codeMode) && buffer.setting("pairBrackets");
}

/** Whether the key that is being obeyed may bring a closer with it. */
export const isPairing = (buffer: TextBuffer): boolean => buffer.hasMode(mode) || (isRealKey() && pairsCode(buffer));

/** Lets the closer at a position be typed over, as if it had come with its opener. */
export function expectCloser(buffer: TextBuffer, position: number, closer: string): void {
  (require("./pending-pairs") as typeof import("./pending-pairs")).addPending(buffer, position, closer);
}

defineMode({
  name: mode,
  doc: "Type the closing bracket or quote along with the opening one, in any text, and for scripts too.",
  kind: "text-buffer",
  label: false,
  keys: { "cua emacs vi-insert": { [brackets]: "insert-bracket", backspace: "delete-bracket-pair" } },
});

defineMode<TextBuffer>({
  name: codeMode,
  doc: "Pair the brackets and quotes that are typed on a keyboard into code. What scripts type stays as it is.",
  kind: "text-buffer",
  label: false,
  keysWhen: pairsCode,
  keys: { "cua emacs vi-insert": { [`${brackets} | ' | \``]: "insert-bracket" } },
});

// As the oldest mode, it leaves a bracket to any other that binds it.
configure("text-buffer", { defaultModes: (modes) => [codeMode, ...modes] });

// To the user the two are one switch. A script that toggles auto-pair-mode still turns it on first.
advise(mode, {
  name: "switch the pairs in code too",
  around: async (invocation, proceed) => {
    const buffer = currentTextBuffer();
    const isDefault = invocation.interactive && pairsCode(buffer) && invocation.args.on === undefined;
    await proceed(isDefault ? { ...invocation, args: { on: false } } : invocation);
    await buffer[buffer.hasMode(mode) ? "enableMode" : "disableMode"](codeMode);
  },
});

for (const owner of [mode, codeMode]) {
  textCommand(
    "insert-bracket",
    "Type a bracket or quote with its partner, or step over the partner.",
    (buffer, { bracket }) => {
      const { key, count = 1 } = currentInvocation() ?? {};
      const typed = bracket ?? key?.text ?? key?.name ?? "";
      if (bracket !== undefined || (count === 1 && isPairing(buffer))) pairs().typeBracket(buffer, typed);
      else buffer.selfInsert(typed);
    },
    { bracket: arg.string("Bracket").optional() },
    owner,
  );
}

textCommand(
  "delete-bracket-pair",
  "Delete the empty pair around the point, or else as Backspace does.",
  (buffer) => (require("./backspace") as typeof import("./backspace")).backspace(buffer, true),
  {},
  mode,
);
