// Typing brackets and quotes in pairs.

import { arg, currentInvocation, defineMode, type TextBuffer } from "keel";
import { edits, textCommand } from "./define";

const pairs = (): typeof import("@codemirror/autocomplete") => require("@codemirror/autocomplete");
const mode = "auto-pair-mode";
const prepared = new WeakSet<TextBuffer>();

defineMode<TextBuffer>({
  name: mode,
  doc: "Type the closing bracket or quote along with the opening one.",
  kind: "text-buffer",
  label: false,
  enable: (buffer) => {
    const { StateEffect } = require("@codemirror/state") as typeof import("@codemirror/state");
    if (!prepared.has(buffer)) buffer.dispatch({ effects: StateEffect.appendConfig.of(pairs().closeBrackets()) });
    prepared.add(buffer);
  },
  keys: { "cua emacs vi-insert": { '( | ) | [ | ] | { | } | "': "insert-bracket", backspace: "delete-bracket-pair" } },
});

textCommand(
  "insert-bracket",
  "Type a bracket or quote with its partner, or step over the partner.",
  (buffer, { bracket = currentInvocation()?.key?.name ?? "" }) => {
    const paired = pairs().insertBracket(buffer.state, bracket);
    return paired ? buffer.dispatch(paired) : buffer.selfInsert(bracket);
  },
  { bracket: arg.string("Bracket").optional() },
  mode,
);

textCommand(
  "delete-bracket-pair",
  "Delete the empty pair around the point, or else the character before it.",
  (buffer) => buffer.apply(pairs().deleteBracketPair) || edits().erase(buffer, "char", -1),
  {},
  mode,
);
