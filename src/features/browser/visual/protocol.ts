export type Unit = "character" | "word" | "line" | "lineboundary" | "sentence" | "paragraph" | "documentboundary";

export interface VisualPage {
  /** The selected text, unless it is in a field. */
  selected(): string;
  /** Shows the caret: at the end of the selection, or with `atUser` where the user's element begins. */
  start(atUser: boolean, theme: string): void;
  move(direction: "forward" | "backward", unit: Unit, count: number, extend: boolean): void;
  collapse(): void;
  stop(): void;
}
