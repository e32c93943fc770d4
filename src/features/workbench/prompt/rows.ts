// Moving among suggestions, and marking them.

import { type Prompt, promptLines, run, type SourceState, UserError } from "keel/core";
import { promptCommand, rowCommand } from "./define";

function move(name: string, doc: string, to: (prompt: Prompt, source: SourceState) => number): void {
  rowCommand(name, doc, (prompt, source) => prompt.highlight(to(prompt, source)));
}

function neighbour(prompt: Prompt, source: SourceState, step: number): number {
  const filled = prompt.sources.filter(({ items }) => items.length > 0);
  const next = filled[filled.indexOf(source) + step];
  return next ? prompt.offsetOf(next) : prompt.position;
}

const page = (prompt: Prompt): number => Math.max(1, promptLines(prompt) - 1);

move("next-suggestion", "Highlight the next row.", ({ position }) => position + 1);
move("previous-suggestion", "Highlight the previous row.", ({ position }) => position - 1);
move("first-suggestion", "Highlight the first row of all.", () => 0);
move("last-suggestion", "Highlight the last row of all.", ({ rowCount }) => rowCount - 1);
move("next-page", "Move the highlight a screenful down.", (prompt) => prompt.position + page(prompt));
move("previous-page", "Move the highlight a screenful up.", (prompt) => prompt.position - page(prompt));
move("next-source", "Highlight the first row of the next source.", (prompt, source) => neighbour(prompt, source, 1));
move("previous-source", "Highlight the first row of the previous source.", (prompt, source) =>
  neighbour(prompt, source, -1),
);
move("first-suggestion-within-source", "Highlight this source's first row.", (prompt, source) =>
  prompt.offsetOf(source),
);
move(
  "last-suggestion-within-source",
  "Highlight this source's last row.",
  (prompt, source) => prompt.offsetOf(source) + source.items.length - 1,
);

function mark(source: SourceState, items: readonly unknown[], marked?: boolean): void {
  if (!source.source.multiple) throw new UserError("Only one of these can be picked");
  for (const item of items) source.setMark(item, marked ?? !source.isMarked(item));
}

rowCommand("toggle-mark-forwards", "Mark or unmark this row, and move down.", (prompt, source, item) => {
  mark(source, [item]);
  prompt.highlight(prompt.position + 1);
});

promptCommand(
  "accept-input-or-mark",
  "Accept the text as typed; but where several rows can be picked, mark this one.",
  (prompt) => (prompt.current?.source.source.multiple ? run("toggle-mark-forwards") : prompt.acceptInput()),
);

rowCommand("toggle-mark-backwards", "Mark or unmark this row, and move up.", (prompt, source, item) => {
  mark(source, [item]);
  prompt.highlight(prompt.position - 1);
});

rowCommand("mark-all", "Mark every matching row of this source.", (_, source) => mark(source, source.items, true));
rowCommand("unmark-all", "Unmark every matching row of this source.", (_, source) => mark(source, source.items, false));
rowCommand("toggle-mark-all", "Invert the marks of this source's matching rows.", (_, source) =>
  mark(source, source.items),
);
