// Commands on words, sentences and paragraphs.

import { arg, echo, promptForInteger, readKey, typedText, UserError } from "keel/core";
import { countCommand, edits, kills, motion, textCommand } from "./define";

const fill = (): typeof import("./fill") => require("./fill");
const swaps = (): typeof import("./transpose") => require("./transpose");

textCommand(
  "transpose-characters",
  "Swap the characters around the point.",
  (buffer, { count }) => swaps().transposeCharacters(buffer, count),
  { count: arg.prefix() },
);
countCommand("transpose-words", "Swap the words around the point.", (buffer, count) =>
  swaps().transpose(buffer, "word", count),
);
countCommand("transpose-sexps", "Swap the symbols, strings or bracketed groups around the point.", (buffer, count) =>
  swaps().transpose(buffer, "sexp", count),
);
countCommand("transpose-lines", "Swap this line with the one above, and go to the next.", (buffer, count) =>
  swaps().transposeLines(buffer, count),
);

textCommand(
  "fill-paragraph",
  "Break the paragraph, the comment or the selected ones into lines of at most fillColumn columns.",
  (buffer, { width = buffer.setting("fillColumn") }) => fill().fillParagraphs(buffer, width),
  { width: arg.number("Width").min(1).optional() },
);
textCommand(
  "set-fill-column",
  "Set the width that fill-paragraph breaks this buffer's lines to.",
  async (buffer, { count }) => {
    buffer.configure({ fillColumn: count ?? (await promptForInteger("Fill column")) });
    echo(`Lines are filled to ${buffer.setting("fillColumn")} columns`);
  },
  { count: arg.prefix() },
);
textCommand("delete-horizontal-space", "Delete the blanks around the point.", (buffer) =>
  edits().justOneSpace(buffer, 0),
);

textCommand(
  "zap-to-char",
  "Cut up to and including the next place of a character.",
  async (buffer, { character, count }) => {
    const key = character === undefined ? await readKey("Cut to the character:") : undefined;
    const typed = character ?? (key?.name === "return" ? "\n" : key && typedText(key));
    if (!typed) throw new UserError(`${key?.name} has no character`);
    await kills().killTo(buffer, typed, count);
  },
  { character: arg.string("Character").min(1).optional(), count: arg.count() },
);

for (const [name, doc, unit, sign] of [
  ["kill-sentence", "Cut to the end of the sentence.", "sentence", 1],
  ["backward-kill-sentence", "Cut to the start of the sentence.", "sentence", -1],
  ["backward-kill-sexp", "Cut the symbol, string or bracketed group before the point.", "sexp", -1],
] as const) {
  countCommand(name, doc, (buffer, count) => kills().killBy(buffer, unit, sign * count));
}

countCommand("mark-word", "Select to the end of a word; when repeated, of the next.", (buffer, count) =>
  motion().markAhead(buffer, "word", count),
);
countCommand("mark-paragraph", "Select the paragraph; when repeated, the next too.", (buffer, count) =>
  motion().markAround(buffer, "paragraph", count),
);
