export interface LeavePage {
  /** Whether the page, once the user has worked in it, objects to being left. */
  objects(): boolean;
  /** Asks before the page follows a link or a script away, and reports printing. */
  watch(): void;
}

/** The text of the dialog by which the page module asks. */
export const leaveQuestion = "Leave this page? What you have entered may not be saved.";
