import { Hook, type PageDocument, type WebBuffer } from "keel/core";

/** An element that was picked. Its role, text and address are the page's word. */
export interface Hint {
  /** Its ARIA role, such as `link`, `button` or `textbox`; otherwise `generic`, `scrollable` or `text`. */
  readonly role: string;
  readonly text: string;
  /** Where a link leads; empty for anything else. */
  readonly url: string;
  readonly document: PageDocument;
  /** Moves the focus and the user's place there, without a click. */
  enter(): Promise<void>;
}

export const hintHooks = {
  picking: new Hook<[buffer: WebBuffer], readonly { text: string; role?: string }[]>(
    "Labels are about to be shown. Return elements by their text and role to pick those without asking.",
    "until-success",
  ),
  picked: new Hook<[picked: readonly Hint[], offered: readonly Hint[]]>("The user picked among labelled elements."),
  followed: new Hook<[hint: Hint, buffer: WebBuffer]>(
    'follow-hint is about to click an element. `run("follow-hint", text, role)` clicks it again.',
  ),
};
