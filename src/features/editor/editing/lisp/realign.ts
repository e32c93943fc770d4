// Keeps code in shape when its brackets move. A line stays under what it was under, so its author's style is kept.

import { ChangeSet, type ChangeSpec, countColumn, type Text } from "@codemirror/state";
import type { TextBuffer } from "keel/core";
import { type Token, tokensNear } from "../sexps";

/** The forms whose bodies are indented two columns, where others line up under their first argument. */
const hasBody = /^(def|let|with-|when|unless|lambda|fn$|do|e?case$|progn$|labels$|flet$|binding$|for$)/;

interface List {
  /** Where its opening bracket is; -1 for the top level. */
  readonly bracket: number;
  readonly elements: Token[];
}

/** Each token, with the list that it is in as far as that has been read. */
function* nested(tokens: Iterable<Token>): Generator<[Token, List]> {
  const top: List = { bracket: -1, elements: [] };
  const open: List[] = [];
  for (const token of tokens) {
    const list = open.at(-1) ?? top;
    yield [token, list];
    if (token.depth < 0) open.pop();
    else list.elements.push(token);
    if (token.depth > 0) open.push({ bracket: token.to - 1, elements: [] });
  }
}

/** The changes of indentation that should follow an edit. */
export function realign(buffer: TextBuffer, changes: ChangeSet): ChangeSet {
  const old = buffer.state.doc;
  const doc = changes.apply(old);
  const edited: number[] = [];
  changes.iterChangedRanges((_fromA, _toA, from, to) => edited.push(from, to));
  const [start = 0, end = 0] = [edited[0], edited.at(-1)];
  const oldBrackets = new Map(nested(tokensNear(buffer, start)).map(([{ from }, { bracket }]) => [from, bracket]));
  const back = (position: number): number => (position < 0 ? -1 : changes.invertedDesc.mapPos(position, 1));
  const columnIn = (text: Text, at: number): number => countColumn(text.sliceString(text.lineAt(at).from, at), 8);
  const shifts = new Map<number, number>();
  const was = (position: number): number => columnIn(old, back(position));
  const now = (position: number): number => columnIn(doc, position) + (shifts.get(doc.lineAt(position).number) ?? 0);
  const startsLine = (at: number): boolean => !doc.sliceString(doc.lineAt(at).from, at).trim();

  function columnFor({ from }: Token, { bracket, elements }: List): number {
    const stays = (oldBrackets.get(back(from)) ?? back(bracket)) === back(bracket);
    if (bracket < 0) return stays ? now(from) : 0;
    const above = elements.findLast((other) => was(other.from) === was(from));
    if (stays) return above ? now(above.from) : Math.max(0, now(bracket) + was(from) - was(bracket));
    const model = elements.findLast((other) => startsLine(other.from));
    const [head, argument] = elements;
    if (model) return now(model.from);
    if (!head || head.depth > 0 || doc.sliceString(bracket, bracket + 1) !== "(") return now(bracket) + 1;
    return hasBody.test(doc.sliceString(head.from, head.to)) ? now(bracket) + 2 : now((argument ?? head).from);
  }

  const indents: ChangeSpec[] = [];
  let lastLine = 0;
  for (const [token, list] of nested(tokensNear(buffer, start, doc))) {
    const { number } = doc.lineAt(token.from);
    if (token.from >= start && number > lastLine && startsLine(token.from)) {
      if (list.bracket < 0 && token.from > end && oldBrackets.get(back(token.from)) === -1) break;
      const [own, wanted] = [now(token.from), columnFor(token, list)];
      // The comments above a line go with it.
      for (let at = number; own !== wanted && at > lastLine; at--) {
        const { from, text } = doc.line(at);
        const length = text.search(/\S/);
        if (length >= 0 && now(from + length) === own)
          indents.push({ from, to: from + length, insert: " ".repeat(wanted) });
      }
      shifts.set(number, wanted - own);
    }
    lastLine = doc.lineAt(token.to).number;
  }
  return ChangeSet.of(indents, doc.length, "\n");
}
