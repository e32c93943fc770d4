import { arg, promptForString, type TextBuffer, z } from "keel/core";
import { countCommand, motion, textCommand } from "./define";
import type { Place } from "./protocol";
import type { Unit } from "./steps";
import { layout } from "./views";

// Motions. Each has a twin that stretches the selection.

const motions: [name: string, where: string, unit: Unit | "line" | "page", sign: 1 | -1][] = [
  ["forward-char", "a character on", "char", 1],
  ["backward-char", "a character back", "char", -1],
  ["next-line", "a screen line down", "line", 1],
  ["previous-line", "a screen line up", "line", -1],
  ["forward-word", "to the end of a word", "word", 1],
  ["previous-word", "to the start of a word", "word", -1],
  ["move-to-beginning-of-line", "to the start of the line", "lineEdge", -1],
  ["move-to-end-of-line", "to the end of the line", "lineEdge", 1],
  ["move-to-beginning-of-buffer", "to the start of the text", "bufferEdge", -1],
  ["move-to-end-of-buffer", "to the end of the text", "bufferEdge", 1],
  ["forward-paragraph", "to the blank line after the paragraph", "paragraph", 1],
  ["backward-paragraph", "to the blank line before the paragraph", "paragraph", -1],
  ["forward-sentence", "to the end of a sentence", "sentence", 1],
  ["backward-sentence", "to the start of a sentence", "sentence", -1],
  ["forward-list", "over the next bracketed group", "list", 1],
  ["backward-list", "back over a bracketed group", "list", -1],
  ["next-page", "a screenful down", "page", 1],
  ["previous-page", "a screenful up", "page", -1],
  ["forward-sexp", "over the next symbol, string or bracketed group", "sexp", 1],
  ["backward-sexp", "back over a symbol, string or bracketed group", "sexp", -1],
];

for (const [name, where, unit, sign] of motions) {
  const go = (extend: boolean) => (buffer: TextBuffer, count: number) =>
    unit === "line" || unit === "page"
      ? motion().moveVertically(buffer, unit, sign * count, extend)
      : motion().move(buffer, unit, sign * count, extend);
  countCommand(name, `Move ${where}.`, go(false));
  countCommand(`mark-and-${name}`, `Stretch the selection ${where}.`, go(true));
}

countCommand("down-list", "Move into the next brackets.", (buffer, count) => motion().move(buffer, "into", count));
countCommand("up-list", "Move out to the enclosing opening bracket.", (buffer, count) =>
  motion().move(buffer, "outOf", -count),
);
textCommand("back-to-indentation", "Move to the line's first character that is not blank.", (buffer) =>
  motion().move(buffer, "indentation", 1),
);
textCommand(
  "goto-line",
  "Go to a line, given by its number or as the count.",
  async (buffer, { line }) => {
    // Emacs users type `M-g g`.
    const validate = (input: string): string | undefined =>
      /^g?\d+(:\d+)?$/.test(input) ? undefined : "Type a number";
    const asked = String(line ?? (await promptForString(`Line (1 to ${buffer.state.doc.lines})`, { validate })));
    const [number = 1, column = 1] = asked.replace("g", "").split(":").map(Number);
    const { position } = buffer.makePoint().moveToLine(number, Math.max(0, column - 1));
    buffer.dispatch({
      selection: { anchor: buffer.markActive ? buffer.state.selection.main.anchor : position, head: position },
    });
  },
  { line: arg.prefix() },
);

// The view

for (const [name, doc, sign, unit] of [
  ["scroll-down", "Scroll a line down.", 1, "line"],
  ["scroll-up", "Scroll a line up.", -1, "line"],
  ["scroll-page-down", "Scroll a screenful down.", 1, "page"],
  ["scroll-page-up", "Scroll a screenful up.", -1, "page"],
] as const) {
  countCommand(name, doc, (buffer, count) => motion().scroll(buffer, sign * count, unit));
}

const places: readonly Place[] = ["center", "top", "bottom"];
let recentred: { state: object; times: number } | undefined;

textCommand(
  "recenter",
  "Bring the point's line to the middle of the pane; when repeated, to the top and the bottom.",
  (buffer, { place }) => {
    recentred = { state: buffer.state, times: recentred?.state === buffer.state ? recentred.times + 1 : 0 };
    return layout.in(buffer)?.reveal(buffer.point.position, place ?? places[recentred.times % places.length]);
  },
  { place: z.enum(places).optional() },
);

for (const [name, setting, what] of [
  ["toggle-line-numbers", "lineNumbers", "line numbers"],
  ["toggle-line-wrap", "lineWrapping", "the wrapping of long lines"],
] as const) {
  textCommand(name, `Turn ${what} on or off in this buffer.`, (buffer) =>
    buffer.configure({ [setting]: !buffer.setting(setting) }),
  );
}
