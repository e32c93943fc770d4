export interface Motion {
  axis: "x" | "y";
  amount: number;
  /** With `end`, a box that is at its end already does not pass the motion on. */
  unit: "pixels" | "screens" | "end";
}

export interface ScrollPage {
  /** Scrolls the nearest box around the user, or around an iframe. Returns whether that settles the matter. */
  scroll(motion: Motion, frameId?: string): boolean;
  /** Scrolls the box that takes most of the view. If that is one of these iframes, returns its id instead. */
  scrollLargest(motion: Motion, frameIds: string[]): string | undefined;
}

export interface GoPage {
  /** The address of the next or the previous page of a series. */
  related(relation: "next" | "prev"): string | undefined;
}
