// What passes between Bun and the page script, which runs in an isolated world of every document.

import type { Claims, Key } from "../core/key";

export const pageWorld = "keel";
/** The name of the function through which a surface, page or shell, sends messages. */
export const binding = "keelSend";
/** Stands before the type of each message that a module sends. */
export const moduleMark = "+";

/** What both kinds of surface report. `seq` counts the surface's keys. */
export interface SurfaceMessages {
  key: { seq: number; key: Key };
  /** The surface has the keyboard, and holds every key until it is settled. */
  focus: { seq: number };
  /** It has lost the keyboard. A page says so after its last key. */
  blur: { seq: number };
}

export interface PageMessages extends SurfaceMessages {
  /**
   * Whether a text field has focus, whether the user has just put it there, and whether it is in a field or a widget
   * that the user has entered.
   */
  field: { editing: boolean; byUser: boolean; entered: boolean };
  title: string;
  /** Whether the document has lost its root element. */
  rootless: boolean;
  /** A mouse button went down in the document. */
  pressed: null;
  /** Keys are going to the page. */
  typing: null;
  /** The user copied or cut something. */
  "keel:copied": null;
}

/** The page script's own methods. */
export interface PageCore {
  settle(seq: number, claims: Claims): void;
  /** Watches what the page does with the next key that is replayed. */
  expectOffer(): void;
  /** Whether the page used that key. */
  endOffer(): boolean;
  sinceGesture(): number;
  /** Adds the listeners again that `document.open()` has removed. */
  listen(): void;
}

/** What a page module gets. */
export interface PageApi<Element = unknown> {
  /** Sends a message to the handler that `onPageMessage` registered for the type. */
  send(type: string, data: unknown): void;
  /** The element that has focus, inside shadow roots too. */
  activeElement(): Element | null;
  isEditable(element: Element | null): boolean;
  /** Where the user is: the element that they last clicked, or moved the focus to. */
  userElement(): Element | null;
  /** Focuses an element as the user would, without clicking it. One that takes no focus still becomes their place. */
  enter(element: Element): void;
  /** The element of an iframe whose `PageDocument` has been asked for its `parent`. */
  frameElement(frameId: string): Element | undefined;
}
