import { defineKeys } from "keel/core";
import { textCommand } from "../define";

const folds = (): typeof import("./folds") => require("./folds");

textCommand("fold", "Hide the block at the point, or the selected lines, but for the first line.", (buffer) =>
  folds().fold(buffer),
);
textCommand("unfold", "Show what is folded at this line, or in the selection.", (buffer) => folds().unfold(buffer));
textCommand("toggle-fold", "Unfold this line, or fold the block at the point.", (buffer) => folds().toggle(buffer));
textCommand("fold-all", "Fold every block.", (buffer) => folds().foldAll(buffer));
textCommand("unfold-all", "Show all folded text.", (buffer) => folds().unfoldAll(buffer));

defineKeys("editor-mode", {
  cua: {
    "C-{": "fold",
    "C-}": "unfold",
    "C-k [": "toggle-fold",
    "C-k C-0 | C-k C-[": "fold-all",
    "C-k C-]": "unfold-all",
  },
  emacs: {
    "C-c @ C-h": "fold",
    "C-c @ C-s": "unfold",
    "C-c @ C-c": "toggle-fold",
    "C-c @ C-t": "fold-all",
    "C-c @ C-a": "unfold-all",
  },
});
