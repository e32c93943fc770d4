import {
  type ArgSchemas,
  type Args,
  arg,
  defineCommand,
  defineKeys,
  defineMode,
  definePage,
  detached,
  echo,
  holdKeys,
  openPage,
  pageOf,
  webHooks,
} from "keel/core";
import { cellTypes, defineCellType } from "./cell-type";
import css from "./repl.css" with { type: "text" };

export { type Cell, type CellType, defineCellType } from "./cell-type";

const typescript = (): typeof import("./typescript") => require("./typescript");
const shell = (): typeof import("./shell") => require("./shell");
const notebook = (): typeof import("./notebook") => require("./notebook");

defineCellType({
  name: "typescript",
  doc: "Code that runs in Keel, with its API in scope.",
  evaluate: (input) => typescript().evaluate(input),
  suggest: (before) => typescript().suggest(before),
  format: (input) => typescript().format(input),
});

defineCellType({
  name: "shell",
  doc: "A command line for your shell.",
  evaluate: (input, evaluation) => shell().evaluate(input, evaluation),
  suggest: (before) => shell().suggest(before),
});

defineMode({
  name: "repl-mode",
  doc: "The keys of the REPL's notebook.",
  kind: "web-buffer",
  fieldKeys: ["tab"],
  keys: {
    "cua emacs vi-normal vi-insert": { "C-return": "evaluate-cell", tab: "suggest-into-cell", "M-return": "add-cell" },
    cua: {
      "C-up": "previous-cell",
      "C-down": "next-cell",
      "M-up": "move-cell-up",
      "M-down": "move-cell-down",
      "C-K": "delete-cell",
      "M-F": "reformat-cell",
    },
    emacs: {
      "C-M-x": "evaluate-cell",
      "C-i": "suggest-into-cell",
      "M-p": "previous-cell",
      "M-n": "next-cell",
      "C-^": "move-cell-up",
      "C-_": "move-cell-down",
      "C-k": "clean-cell",
      "C-M-k": "delete-cell",
      "M-q": "reformat-cell",
      "C-c C-c": "interrupt-cell",
      "C-f": "cursor-forwards",
      "C-b": "cursor-backwards",
      "M-f": "cursor-forwards-word",
      "M-b": "cursor-backwards-word",
      "C-d": "delete-forwards",
      "M-d": "delete-forwards-word",
      "M-backspace | C-backspace": "delete-backwards-word",
    },
    "vi-normal": {
      k: "previous-cell",
      j: "next-cell",
      K: "move-cell-up",
      J: "move-cell-down",
      l: "cursor-forwards",
      h: "cursor-backwards",
      w: "cursor-forwards-word",
      b: "cursor-backwards-word",
      x: "delete-forwards",
      "d w": "delete-forwards-word",
      "d b": "delete-backwards-word",
      "d d": "delete-cell",
    },
  },
});

definePage({
  name: "repl",
  title: "REPL",
  css,
  modes: ["repl-mode"],
  render: async ({ env }) => (await import("./view")).renderNotebook(notebook().cells, env.buffer),
});

webHooks.loaded.on("repl", (buffer) => pageOf(buffer.url)?.name === "repl" && notebook().attach(buffer));

defineCommand({
  name: "repl",
  doc: "Open a notebook whose cells evaluate TypeScript or shell commands.",
  // The keys that follow are meant for the cell, so they wait for the page.
  run: () => holdKeys(detached(async () => notebook().attach(await openPage("repl")))),
});

type Notebook = ReturnType<typeof notebook>;

/** The command acts on the cell that has focus, unless it is given a cell's id. */
function cellCommand<Schemas extends ArgSchemas>(
  name: string,
  doc: string,
  act: (book: Notebook, place: Awaited<ReturnType<Notebook["locate"]>>, args: Args<Schemas>) => unknown,
  args?: Schemas,
): void {
  defineCommand({
    name,
    doc,
    mode: "repl-mode",
    args: { ...args, cell: arg.number("Cell").optional() },
    run: async (given) => act(notebook(), await notebook().locate(given.cell), given as Args<Schemas>),
  });
}

cellCommand(
  "evaluate-cell",
  "Run this cell, and show its value and output.",
  (book, { cell }, { input }) => book.evaluate(cell, input),
  { input: arg.string("Input").optional() },
);
cellCommand(
  "add-cell",
  "Add an empty cell of a chosen type under this one.",
  (book, { cell }, { type }) => book.add(type, cell),
  {
    type: arg.choice("Cell type", () => cellTypes.list().map(({ name }) => name)),
  },
);
cellCommand("suggest-into-cell", "Complete what stands before the caret.", (book, place) => book.suggest(place));
cellCommand("previous-cell", "Go to the cell above.", (book, { cell }) => book.step(cell, -1));
cellCommand("next-cell", "Go to the cell below.", (book, { cell }) => book.step(cell, 1));
cellCommand("move-cell-up", "Swap this cell with the one above.", (book, { cell }) => book.move(cell, -1));
cellCommand("move-cell-down", "Swap this cell with the one below.", (book, { cell }) => book.move(cell, 1));
cellCommand("clean-cell", "Empty this cell of its input and results.", (book, { cell }) => book.reset(cell, ""));
cellCommand("edit-cell", "Drop this cell's results, and go to its input.", (book, { cell }) =>
  book.reset(cell, cell.input),
);
cellCommand("delete-cell", "Take this cell out of the notebook.", (book, { cell }) => book.remove(cell));
cellCommand("interrupt-cell", "Stop waiting for this cell, and end its program.", (book, { cell }) =>
  book.interrupt(cell),
);
cellCommand("reformat-cell", "Lay this cell's code out afresh.", (book, { cell }) => book.reformat(cell));

defineCommand({
  name: "eval-expression",
  doc: "Evaluate TypeScript, with Keel's API and the REPL's bindings in scope, and show its value.",
  args: { expression: arg.string("Evaluate") },
  run: async ({ expression }) => {
    const value = await typescript().evaluate(expression);
    echo(Bun.inspect(value, { depth: 1, compact: true }));
    return value;
  },
});

defineKeys("base-mode", { default: { "M-:": "eval-expression" } });
