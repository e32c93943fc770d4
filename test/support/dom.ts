// For tests of code that runs in Chromium, on happy-dom. It has events and styles, but no layout.

import { afterAll, beforeEach } from "bun:test";
import { GlobalRegistrator } from "@happy-dom/global-registrator";

/** Gives the file a document, and each test an empty body. Import the code under test after this call. */
export function useDom() {
  GlobalRegistrator.register({ url: "https://example.org/" });
  beforeEach(() => document.body.replaceChildren());
  afterAll(() => GlobalRegistrator.unregister());
}

/** Sends a key event as the user's keyboard would. */
export function keyEvent(type, init, { trusted = true, timeStamp = 1 } = {}) {
  const event = new KeyboardEvent(type, { bubbles: true, cancelable: true, composed: true, ...init });
  Object.defineProperties(event, { isTrusted: { value: trusted }, timeStamp: { value: timeStamp } });
  document.body.dispatchEvent(event);
}
