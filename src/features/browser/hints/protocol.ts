/** What to label: all that can be clicked or scrolled, links with an address, or blocks of text. */
export type HintKind = "clickable" | "link" | "text";

export interface Point {
  x: number;
  y: number;
}

export interface Area {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** An element, with the point at which it can be clicked. Its place in the list is its id. */
export interface FoundElement extends Point {
  role: string;
  text: string;
  url: string;
  /** Whether it is given the focus and no click, which would land on its contents or move its caret. */
  isEntered: boolean;
}

/** An iframe, with the part of its own viewport that shows. */
export interface FoundFrame {
  frameId: string;
  area: Area;
}

export interface Label {
  id: number;
  /** Empty while the input filters by text: the element is then outlined. */
  text: string;
  state?: "current" | "marked";
}

export interface HintsPage {
  /** Finds what shows within `area`, by default the viewport; or what is drawn anywhere, in view or not. */
  collect(kind: HintKind, frameIds: string[], area: Area | "view" | "anywhere"): (FoundElement | FoundFrame)[];
  /** How many of the elements that `collect` passed may have a closed shadow root. */
  countSuspects(): number;
  /** Turns points of an iframe into this document's, or into `null` where something covers them. */
  lift(frameId: string, points: Point[]): (Point | null)[];
  draw(labels: Label[], faded: boolean, theme: string): void;
  hide(): void;
  centre(id: number): Promise<void>;
  /** Where to click an element now, if need be after scrolling to it. */
  locate(id: number): Promise<Point | undefined>;
  /** From now on, `hasPointer` says whether the pointer has moved in the document. */
  awaitPointer(): void;
  hasPointer(): boolean;
  /** Makes an element the user's place, without clicking it. */
  enter(id: number): void;
}

/** The global `keelHints` of the isolated world, through which CDP hands over the nodes that only it can find. */
export interface NodeInbox<Node> {
  addListening(nodes: Node[]): void;
  addRoots(nodes: Node[]): void;
  takeSuspects(): Node[];
}
