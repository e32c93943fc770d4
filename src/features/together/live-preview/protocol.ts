/** The attribute that has the number of an element's first line in the source. */
export const lineAttribute = "data-source-line";

export interface PreviewPage {
  /** Changes the document into another, keeping the elements that are the same. */
  show(html: string): void;
  /** Scrolls until what a line of the source became is in sight. */
  follow(line: number, lines: number): void;
}
