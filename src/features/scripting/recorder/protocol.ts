/** What has a document's focus. A `secret` is a password field, or something that may hide one. */
export type Focus = "secret" | "field" | "other";

export interface FocusPage {
  focus(): Focus;
}
