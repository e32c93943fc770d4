import {
  configure,
  currentBuffer,
  currentTextBuffer,
  defineCommand,
  defineKeys,
  defineMode,
  focusPane,
  holdKeys,
  isTextBuffer,
  listBuffers,
  neighbourPane,
  type TextBuffer,
  UserError,
} from "keel/core";
import "../../editor/editing/index";
import { highlight, neighbour, type Place, placeAtPoint, placesIn, visitPlace } from "./place";

export { type Place, visitPlace } from "./place";

export interface PeekRow extends Place {
  /** By default, the file's line. */
  readonly text?: string;
  readonly face?: string;
  /** Stretches of the text to mark, in order. */
  readonly matches?: readonly (readonly [from: number, to: number])[];
}

export interface PeekOptions {
  readonly title: string;
  /** Files are named from this folder. */
  readonly directory: string;
  /** A major mode that inherits from `peek-mode`. */
  readonly mode?: string;
  /** Whether the text after each label can be changed. */
  readonly editable?: boolean;
  /** Whether each file is named once, above its rows, and not in each of them. */
  readonly grouped?: boolean;
}

export interface Peek {
  readonly buffer: TextBuffer;
  add(rows: readonly PeekRow[]): Promise<void>;
}

const session = (): typeof import("./session") => require("./session");

/** Opens a list of places with a preview beside it, in place of any earlier one. */
export function openPeek(options: PeekOptions): Peek {
  const { createPeek, addToPeek } = require("./list") as typeof import("./list");
  const buffer = createPeek(options);
  return { buffer, add: (rows) => addToPeek(buffer, rows, options.grouped) };
}

const everywhere = "cua emacs vi-normal";

/** The open lists of places, the newest last. */
const lists = (): TextBuffer[] =>
  listBuffers()
    .filter(isTextBuffer)
    .filter((buffer) => buffer.hasMode("peek-mode") || buffer.hasMode("places-mode"));

defineMode<TextBuffer>({
  name: "places-mode",
  doc: "Text with places in files, which next-place goes through.",
  kind: "text-buffer",
  label: false,
  keys: { [everywhere]: { return: "visit-place" } },
});

defineMode<TextBuffer>({
  name: "peek-mode",
  doc: "A list of places, with a preview of the one at the point.",
  kind: "text-buffer",
  major: true,
  keys: {
    [`${everywhere} vi-insert`]: {
      "down | C-n": "peek-source-next",
      "up | C-p": "peek-source-previous",
      return: "peek-source-select",
      "M-q": "peek-source-quit",
    },
    "cua emacs": { "escape | C-g": "peek-source-quit" },
    emacs: { "C-c C-k": "peek-source-quit" },
    "vi-normal": { "q | C-g": "peek-source-quit" },
  },
});

/** The position after the point's line if that is the title or a file's name, and otherwise 0. */
function endOfHeading({ point: { line }, properties }: TextBuffer): number {
  return line.number === 1 || properties.at(line.from - 1, "readOnly") ? line.to + 1 : 0;
}

defineMode<TextBuffer>({
  name: "peek-label-mode",
  doc: "The plain keys of a list of places, which apply wherever they could not be typed.",
  kind: "text-buffer",
  label: false,
  keysWhen: (list) => list.readOnly || list.point.position < (placeAtPoint(list)?.to ?? endOfHeading(list)),
  keys: { "cua emacs": { q: "peek-source-quit", n: "peek-source-next", p: "peek-source-previous" } },
});

configure("peek-mode", { lineWrapping: true });

function placeHere(list: TextBuffer): Place {
  const heading = list.hasMode("peek-mode") && list.point.line.number > 1 && endOfHeading(list) > 0;
  const found = placeAtPoint(list) ?? (heading ? neighbour(list, 1) : undefined);
  if (!found) throw new UserError("This line names no place");
  return found.place;
}

function latestList(): TextBuffer {
  const list = lists().at(-1);
  if (!list) throw new UserError("There is no list of results");
  return list;
}

for (const [way, step] of [
  ["next", 1],
  ["previous", -1],
] as const) {
  defineCommand({
    name: `peek-source-${way}`,
    doc: `Go to the ${way} result, and preview it.`,
    mode: "peek-mode",
    run: () => {
      const list = currentTextBuffer();
      const found = neighbour(list, step);
      if (found) highlight(list, found);
      return session().previewed();
    },
  });
  defineCommand({
    name: `${way}-place`,
    doc: `Visit the ${way} place of the latest search, list of references or command output.`,
    run: async () => {
      const list = latestList();
      // The point follows a command's output to its end, and the first place is still the next.
      const fromTop = step > 0 && list.point.position === list.length && list.hasMode("places-mode");
      const found = fromTop ? placesIn(list)[0] : neighbour(list, step);
      if (!found) throw new UserError(`${list.name} has no ${step > 0 ? "later" : "earlier"} place`);
      highlight(list, found);
      await holdKeys(list.hasMode("peek-mode") ? session().select(list, found.place) : visitBeside(list, found.place));
    },
  });
}

function visitBeside(list: TextBuffer, place: Place): Promise<unknown> {
  if (currentBuffer() === list) focusPane(neighbourPane());
  return visitPlace(place);
}

defineCommand({
  name: "visit-place",
  doc: "Open the file and line that are named here.",
  mode: "places-mode",
  run: async () => void (await holdKeys(visitBeside(currentTextBuffer(), placeHere(currentTextBuffer())))),
});

defineCommand({
  name: "peek-source-select",
  doc: "Put the results away, and go to the one at the point.",
  mode: "peek-mode",
  run: () => holdKeys(session().select(currentTextBuffer(), placeHere(currentTextBuffer()))),
});

defineCommand({
  name: "peek-source-quit",
  doc: "Close the results and their preview.",
  mode: "peek-mode",
  run: () => holdKeys(session().quit(currentTextBuffer())),
});

defineCommand({
  name: "peek-resume",
  doc: "Bring back the results that were last put away.",
  run: () => {
    const list = lists().findLast((buffer) => buffer.hasMode("peek-mode"));
    if (!list) throw new UserError("There is no list of results");
    session().show(list);
    return session().previewed();
  },
});

defineKeys("base-mode", {
  [everywhere]: { f8: "next-place", "shift-f8": "previous-place" },
  emacs: { "C-x `": "next-place" },
});
defineKeys("editor-mode", { "vi-normal": { "] q": "next-place", "[ q": "previous-place" } });
