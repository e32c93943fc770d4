/** A CSS selector, or the number that a snapshot gave an element. */
export type Locator = string | number;

/** A snapshot lists the nodes in document order. An element's place in the list is not its number. */
export type SnapshotNode =
  | { parent: number; text: string }
  | {
      parent: number;
      id: number;
      name: string;
      namespace: string | null;
      attributes: [name: string, value: string][];
      /** What a control holds now, which its attributes do not say. */
      state?: { value?: string; checked?: boolean; selected?: boolean };
    };

export interface Snapshot {
  url: string;
  nodes: SnapshotNode[];
}

/** `wait` says why it cannot be done yet, and `refusal` why it never can. */
export type Attempt<T> = { done: T } | { wait: string } | { refusal: string };

export type ElementState = "present" | "visible" | "gone";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface AutomationPage {
  /** Gives nothing if the document is as it was at the last snapshot, unless forced. */
  snapshot(force: boolean): Snapshot | undefined;
  /** Gives the element's number. */
  find(locator: Locator, state: ElementState): Attempt<number>;
  /** Scrolls to the element, and gives a point of the viewport where a click reaches it. */
  aim(locator: Locator): Attempt<{ x: number; y: number }>;
  focus(locator: Locator): Attempt<null>;
  /** Focuses a field and selects its text, or goes to its end. A field that takes no typing is filled, and gives `false`. */
  prepareTyping(locator: Locator, text: string, append: boolean): Attempt<boolean>;
  isChecked(locator: Locator): Attempt<boolean>;
  choose(locator: Locator, options: string[]): Attempt<null>;
  /** The box of an element or of the whole document, measured from the document's corner. */
  measure(locator: Locator | null): Attempt<Box>;
  /** Resolves after the tasks that the page has queued. */
  nextTask(): Promise<void>;
}

/** The part of a document that its pane shows, without scroll bars, and the pixels to each of its CSS pixels. */
export interface View extends Box {
  scale: number;
}

export interface CameraPage {
  /** Scrolls as near to a corner as the page goes, if one is given, and resolves when that has been painted. */
  look(corner: { x: number; y: number } | null): Promise<View>;
  /** Puts the page back as it was. */
  finish(): void;
}

export interface Tile {
  view: View;
  /** In base 64. */
  png: string;
}

export interface Stitcher {
  /** Joins views of a document into one picture of an area, and gives that in base 64. */
  stitch(area: Box, tiles: Tile[], type: string): Promise<string>;
}
