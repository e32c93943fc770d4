// Filters requests in the shell, where a frame's own interceptor costs a fraction of what CDP's does.

import { FiltersEngine, type NetworkFilter, Request, type RequestType } from "@ghostery/adblocker";
import type { ShellApi } from "keel/page";
import { asDocument, type BlockerShell, isWithin, type Watch } from "./protocol";

interface RequestEvent extends Event {
  readonly request: { url: string; type: string; initiator?: string };
  readonly response?: { headers?: Headers };
  redirect(url: string): void;
  setResponseHeaders(headers: Headers): void;
}

type Listener = (event: RequestEvent) => void;

interface Interceptor {
  addEventListener(type: string, listener: Listener): void;
  removeEventListener(type: string, listener: Listener): void;
}

interface FrameElement extends HTMLElement {
  src: string;
  request: { createWebRequestInterceptor(options: object): Interceptor };
}

interface Watched {
  how: Watch;
  /** Whether the page is one of the exceptions. */
  excepted: boolean;
  stop(): void;
}

const countEveryMs = 100;

/** A page that the user asks for is refused only by a filter for its whole host, or one meant for documents. */
const refusesPages = (filter: NetworkFilter): boolean =>
  !(filter.isException() || filter.isCSP() || filter.isRemoveParam() || filter.isRedirectRule()) &&
  ((filter.isHostnameAnchor() && !filter.getFilter()) || (filter.fromDocument() && !filter.fromImage()));

export default function blocker(shell: ShellApi<FrameElement>): BlockerShell {
  const engines = new Map<string, { engine: FiltersEngine; allowed: FiltersEngine }>();
  const watched = new WeakMap<Element, Watched>();
  let opener: Watched | undefined;

  function isAllowed({ engine, page }: Watch, url: string): boolean {
    const request = asDocument(Request.fromRawDetails({ url, sourceUrl: page, type: "sub_frame" }));
    return engines.get(engine)?.allowed.match(request).match ?? false;
  }

  function watch(frame: FrameElement, id: string, how: Watch): void {
    const excepted = isWithin(how.page, how.exceptions) || isAllowed(how, how.page);
    const known = watched.get(frame);
    if (known) return void Object.assign(known, { how, excepted });
    let blocked = 0;
    /** The origins of the page's iframes in which a list turns blocking off. */
    const allowedFrames = new Set<string | undefined>();

    function count(): void {
      if (blocked++ > 0) return;
      setTimeout(() => {
        shell.send("keel:blocked", { frame: id, count: blocked });
        blocked = 0;
      }, countEveryMs);
    }

    function describe({ request: { url, type, initiator } }: RequestEvent): Request {
      const sourceUrl = type === "main-frame" ? url : initiator?.startsWith("http") ? initiator : state.how.page;
      return Request.fromRawDetails({ url, sourceUrl, type: type.replace("-", "_") as RequestType });
    }

    function onRequest(event: RequestEvent): void {
      const { url, type } = event.request;
      const isPage = type === "main-frame";
      if (isPage) watch(frame, id, { ...state.how, page: url });
      if (isPage) allowedFrames.clear();
      const engine = engines.get(state.how.engine)?.engine;
      if (state.excepted || !engine || allowedFrames.has(event.request.initiator)) return;
      const origin = type === "sub-frame" && isAllowed(state.how, url) && new URL(url).origin;
      // A request tells only the origin that made it, so a frame of the page's own cannot be told from the page.
      if (origin && origin !== URL.parse(state.how.page)?.origin) allowedFrames.add(origin);
      const request = describe(event);
      const { match, redirect, rewrite } = engine.match(request);
      if (match && (!isPage || engine.matchAll(request).values().some(refusesPages))) {
        if (redirect && !isPage) event.redirect(redirect.dataUrl);
        else event.preventDefault();
        if (isPage) shell.send("keel:blocked-page", url);
        else count();
      } else if (rewrite?.url && rewrite.url !== url) event.redirect(rewrite.url);
      else if (type.endsWith("-frame")) shell.send("keel:document-requested", { frame: id, url, isPage });
    }

    function onHeaders(event: RequestEvent): void {
      const policy = !state.excepted && engines.get(state.how.engine)?.engine.getCSPDirectives(describe(event));
      if (!policy) return;
      const headers = new Headers(event.response?.headers);
      headers.append("content-security-policy", policy);
      event.setResponseHeaders(headers);
    }

    const all = { urlPatterns: ["*://*:*/*", "ws://*:*/*", "wss://*:*/*"], blocking: true };
    const requests = frame.request.createWebRequestInterceptor(all);
    const documents = frame.request.createWebRequestInterceptor({
      ...all,
      resourceTypes: ["main-frame", "sub-frame"],
      includeHeaders: "cors",
    });
    const state: Watched = {
      how,
      excepted,
      stop() {
        requests.removeEventListener("beforerequest", onRequest);
        documents.removeEventListener("headersreceived", onHeaders);
        watched.delete(frame);
      },
    };
    watched.set(frame, state);
    requests.addEventListener("beforerequest", onRequest);
    documents.addEventListener("headersreceived", onHeaders);
  }

  // A popup starts loading as its frame is made, before Bun can ask for it to be watched.
  shell.onFrame((frame, id) => {
    frame.addEventListener("newwindow", () => {
      opener = watched.get(frame);
    });
    if (opener && !frame.isConnected && !frame.src) watch(frame, id, opener.how);
    return () => watched.get(frame)?.stop();
  });

  return {
    has: (key) => engines.has(key),
    load(key, base64, allowed) {
      const used = [...document.querySelectorAll("controlledframe")].map((frame) => watched.get(frame)?.how.engine);
      for (const old of [...engines.keys()].slice(0, -1)) if (!used.includes(old)) engines.delete(old);
      engines.set(key, {
        engine: FiltersEngine.deserialize(Uint8Array.fromBase64(base64)),
        allowed: FiltersEngine.parse(allowed),
      });
    },
    watch(id, how) {
      const frame = document.getElementById(id);
      if (frame) watch(frame as FrameElement, id, how);
    },
    unwatch: (id) => watched.get(document.getElementById(id) as Element)?.stop(),
  };
}
