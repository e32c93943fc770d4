export interface ScrollPage {
  /** Scrolls by pixels, or by screenfuls. Returns whether anything in this document could move. */
  scroll(axis: "x" | "y", amount: number, unit: "pixels" | "screens"): boolean;
}
