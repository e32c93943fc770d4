// Chromium answers a controlled frame's `beforeunload` with "leave" at once, so Keel sends the event ahead of it.

import type { PageApi } from "keel/page";
import { type LeavePage, leaveQuestion } from "./protocol";

function objects(): boolean {
  if (!navigator.userActivation.hasBeenActive) return false;
  const event = document.createEvent("BeforeUnloadEvent");
  event.initEvent("beforeunload", false, true);
  return !dispatchEvent(event) || event.returnValue !== "";
}

function onNavigate(event: NavigateEvent): void {
  const { destination, downloadRequest, cancelable } = event;
  const leaves = !destination.sameDocument && downloadRequest === null && /^https?:/.test(destination.url);
  if (leaves && cancelable && !event.defaultPrevented && objects() && !confirm(leaveQuestion)) event.preventDefault();
}

export default (page: PageApi): LeavePage => ({
  objects,
  watch() {
    navigation.addEventListener("navigate", onNavigate);
    addEventListener("beforeprint", ({ isTrusted }) => isTrusted && page.send("keel:printing", null));
  },
});
