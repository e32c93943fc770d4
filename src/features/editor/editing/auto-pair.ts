import { arg, currentInvocation, defineMode } from "keel/core";
import { textCommand } from "./define";

const pairs = (): typeof import("./pairs") => require("./pairs");
const mode = "auto-pair-mode";

defineMode({
  name: mode,
  doc: "Type the closing bracket or quote along with the opening one.",
  kind: "text-buffer",
  label: false,
  keys: { "cua emacs vi-insert": { '( | ) | [ | ] | { | } | "': "insert-bracket", backspace: "delete-bracket-pair" } },
});

textCommand(
  "insert-bracket",
  "Type a bracket or quote with its partner, or step over the partner.",
  (buffer, { bracket = currentInvocation()?.key?.name ?? "" }) => pairs().typeBracket(buffer, bracket),
  { bracket: arg.string("Bracket").optional() },
  mode,
);

textCommand(
  "delete-bracket-pair",
  "Delete the empty pair around the point, or else the character before it.",
  (buffer) => pairs().deletePair(buffer),
  {},
  mode,
);
