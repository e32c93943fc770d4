// Typing brackets and quotes in pairs.

import { closeBrackets, deleteBracketPair, insertBracket } from "@codemirror/autocomplete";
import { StateEffect } from "@codemirror/state";
import type { TextBuffer } from "keel/core";
import { erase } from "./edits";

const prepared = new WeakSet<TextBuffer>();

export function typeBracket(buffer: TextBuffer, bracket: string): void {
  if (!prepared.has(buffer)) buffer.dispatch({ effects: StateEffect.appendConfig.of(closeBrackets()) });
  prepared.add(buffer);
  const paired = insertBracket(buffer.state, bracket);
  if (paired) buffer.dispatch(paired);
  else buffer.selfInsert(bracket);
}

export function deletePair(buffer: TextBuffer): void {
  if (!buffer.apply(deleteBracketPair)) erase(buffer, "char", -1);
}
