// What a frame asks of its embedder. Each request waits here until Bun answers it.

import type { FrameRequest } from "../protocol";
import type { AuthEvent, ControlledFrame, DialogEvent, PermissionEvent } from "./controlled-frame";
import { send } from "./send";
import { byId } from "./slots";

const waiting = new Map<number, (answer: string[] | undefined) => void>();
let lastId = 0;

export function answerRequest(id: number, answer?: string[]): void {
  waiting.get(id)?.(answer);
  waiting.delete(id);
}

function relay(frame: string, request: FrameRequest, answer: (answer: string[] | undefined) => void): void {
  waiting.set(++lastId, answer);
  send("request", { frame, id: lastId, request });
}

/**
 * Requests that came after their frame was removed. Any answer to one crashes the shell, and Chromium gives its own
 * answer when one is collected, so they are kept.
 */
const unanswerable: Event[] = [];

export function onRequest(element: ControlledFrame, type: string, handle: (event: Event) => void): void {
  element.addEventListener(type, (event) => {
    event.preventDefault();
    if (element.isConnected) handle(event);
    else unanswerable.push(event);
  });
}

/** Takes the focus from a page that is about to stop taking keys, sooner than Bun could. */
export function recallFocus(frame: ControlledFrame): void {
  if (document.activeElement !== frame) return;
  byId("nowhere").focus();
  send("recalled", null);
}

export function relayRequests(element: ControlledFrame, frame: string): void {
  onRequest(element, "dialog", (event) => {
    const { messageType, messageText, defaultPromptText, url, dialog } = event as DialogEvent;
    recallFocus(element);
    relay(frame, { kind: "dialog", type: messageType, message: messageText, text: defaultPromptText, url }, (answer) =>
      answer ? dialog.ok(answer[0]) : dialog.cancel(),
    );
  });

  onRequest(element, "permissionrequest", (event) => {
    const { permission, request } = event as PermissionEvent;
    relay(frame, { kind: "permission", permission, url: request.url ?? request.origin ?? "" }, (answer) =>
      answer ? request.allow() : request.deny(),
    );
  });

  element.addEventListener("loadabort", (event) => {
    const { reason, isTopLevel } = event as Event & { reason: string; isTopLevel: boolean };
    if (isTopLevel) send("aborted", { frame, reason });
  });
}

/** An interceptor is far cheaper than CDP's Fetch domain, which stops every request to hear of a challenge. */
export function interceptLogins(element: ControlledFrame, frame: string): () => void {
  const interceptor = element.request.createWebRequestInterceptor({ urlPatterns: ["*://*:*/*"], blocking: true });
  const onChallenge = (given: Event): void => {
    const event = given as AuthEvent;
    const { url, type } = event.request;
    const { realm = "", isProxy, challenger } = event.response.auth;
    const refusal = new AbortController();
    const { promise, resolve } = Promise.withResolvers<{ username: string; password: string }>();
    event.setCredentials(promise, { signal: refusal.signal });
    const proxy = isProxy ? `${challenger.host}:${challenger.port}` : undefined;
    relay(frame, { kind: "login", url, realm, proxy, forPage: type === "main-frame" }, (answer) =>
      answer ? resolve({ username: answer[0] ?? "", password: answer[1] ?? "" }) : refusal.abort(),
    );
  };
  interceptor.addEventListener("authrequired", onChallenge);
  return () => interceptor.removeEventListener("authrequired", onChallenge);
}
