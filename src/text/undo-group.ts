import { isolateHistory } from "@codemirror/commands";
import { Transaction } from "@codemirror/state";

/** Makes one step of the undo history of the edits that pass through it. */
export class UndoGroup {
  #begun = false;

  /** CodeMirror joins an edit to the last, whatever the time and place, only if it continues a composition. */
  join(transaction: Transaction): Transaction {
    if (!transaction.docChanged || transaction.annotation(Transaction.addToHistory) === false) return transaction;
    const joining = this.#begun ? { userEvent: "input.type.compose" } : { annotations: isolateHistory.of("before") };
    this.#begun = !transaction.isUserEvent("undo") && !transaction.isUserEvent("redo");
    const { startState, changes, selection, effects } = transaction;
    return this.#begun ? startState.update({ changes, selection, effects, ...joining }) : transaction;
  }
}
