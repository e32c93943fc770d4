import { Hook, interceptRequests, reportError, type Undo, type WebBuffer, type WebRequest } from "keel/core";

export { defineUrlDispatcher, type UrlDispatcher } from "./dispatch";

type Arguments = [request: WebRequest, buffer: WebBuffer];

/** Requests are intercepted only while the hook has handlers. */
class RequestHook extends Hook<Arguments, WebRequest> {
  #intercepting: ReturnType<typeof interceptRequests> | undefined;

  override on(...given: Parameters<Hook<Arguments, WebRequest>["on"]>): Undo {
    this.#intercepting ??= interceptRequests({ lasting: true, handle: (...args) => this.#handle(...args) });
    return super.on(...given);
  }

  #handle(request: WebRequest, buffer: WebBuffer): Promise<WebRequest | undefined> {
    if (this.handlers.length === 0) {
      this.#intercepting?.then((stop) => stop()).catch(reportError);
      this.#intercepting = undefined;
    }
    return this.run(request, buffer);
  }
}

/** The hook that may change or cancel each request of a page. Requests wait for it only while it has handlers. */
export const requestHook: Hook<Arguments, WebRequest> = new RequestHook(
  "A page is about to make a request. Return it, with another url or headers if you like, or nothing to cancel it.",
  "composed",
);
