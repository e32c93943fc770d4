// Frames refuse `file:` and unknown schemes. A scheme of Keel's is therefore served from `https://NAME.invalid/`,
// in a partition of its own. No other frame intercepts that name, so no web page can reach it,
// unless it is defined with `cors`.

import type { Protocol } from "../chromium/browser";
import type { Frame } from "../chromium/frame";
import { reportError } from "../core/message";
import type { Undo } from "../core/owner";
import { Registry } from "../core/registry";
import { ignore } from "../core/time";
import type { Markup } from "../shell/views/parts";
import type { WebBuffer } from "./buffer";
import { webHooks } from "./hooks";
import { answerRequest, bodyOf, fulfil, interceptRequests, type WebRequest } from "./requests";
import { respond } from "./scheme-response";

export interface SchemeContext {
  /** The URL as the user sees it, such as `app:start`. */
  readonly url: string;
  readonly buffer: WebBuffer;
  /** What the response is for: `Document`, `Image`, `Fetch` and so on. */
  readonly type: Protocol.Network.ResourceType;
}

export interface Scheme {
  readonly name: string;
  /** Whether its URLs begin with `NAME://`. */
  readonly slashes?: boolean;
  /** Whether its pages may load images and the like from the web. */
  readonly network?: boolean;
  /** Whether any page may link to it, and load from it at its `toFrameUrl`. Otherwise it is local only. */
  readonly cors?: boolean;
  /** The media type of what `handle` gives: by default plain text for a string, and HTML for JSX. */
  readonly type?: string;
  handle(request: Request, context: SchemeContext): SchemeContent | Promise<SchemeContent>;
}

export type SchemeContent = Response | Uint8Array | string | Markup;

export const schemes = new Registry<Scheme>("scheme");

/** Defines a URL scheme whose pages a function answers. */
export function defineScheme(scheme: Scheme): Undo {
  if (!/^[a-z][a-z\d-]*$/.test(scheme.name) || /^(https?|about|data|blob|javascript)$/.test(scheme.name)) {
    throw new Error(`Cannot define a scheme named "${scheme.name}"`);
  }
  const remove = schemes.add(scheme);
  const serving =
    scheme.cors && interceptRequests({ handle: (request, buffer) => serveAbroad(scheme, request, buffer) });
  return () => {
    remove();
    if (serving) serving.then((stop) => stop()).catch(reportError);
  };
}

/** Answers another page's request for a scheme with `cors`. The scheme's own pages open in its own partition. */
async function serveAbroad(
  scheme: Scheme,
  request: WebRequest,
  buffer: WebBuffer,
): Promise<WebRequest | Response | undefined> {
  const url = fromFrameUrl(request.url, scheme);
  if (url === request.url || schemes.find(scheme.name) !== scheme) return request;
  if (request.isNavigation) return void buffer.load(url).catch(reportError);
  const { method, headers, body, type } = request;
  return respond(scheme, new Request(request.url, { method, headers, body }), { url, buffer, type });
}

webHooks.frameCreated.on("follow links to schemes", ({ cdp, targetId, partition }, buffer) => {
  cdp.on("Page.frameRequestedNavigation", ({ url, frameId, disposition }) => {
    const scheme = frameId === targetId && disposition === "currentTab" ? schemeOf(url) : undefined;
    if (scheme && (scheme.cors || partition === `scheme-${scheme.name}`)) buffer.load(url).catch(reportError);
  });
});

/** The `view-source:` before a URL, if it has one, and the rest. */
export function splitViewSource(url: string): [prefix: string, shown: string] {
  const [prefix = ""] = /^view-source:/i.exec(url) ?? [];
  return [prefix.toLowerCase(), url.slice(prefix.length)];
}

export function schemeOf(url: string): Scheme | undefined {
  return schemes.find(url.slice(0, Math.max(0, url.indexOf(":"))).toLowerCase());
}

const browserSchemes =
  /^(https?|wss?|about|blob|data|file|filesystem|javascript|view-source|devtools|isolated-app|chrome[a-z-]*):$/;

/** Whether a URL is for another program, as neither Chromium nor Keel knows its scheme. */
export function isExternalUrl(url: string): boolean {
  const protocol = URL.parse(url)?.protocol;
  return !!protocol && !browserSchemes.test(protocol) && !schemeOf(url);
}

/** The URL that Chromium is given for one that the user sees. */
export function toFrameUrl(url: string): string {
  const [prefix, shown] = splitViewSource(url);
  if (prefix) return prefix + toFrameUrl(shown);
  const scheme = schemeOf(url);
  if (!scheme) return url;
  const rest = url.slice(scheme.name.length + 1);
  return `https://${scheme.name}.invalid/${scheme.slashes ? rest.replace(/^\/\/[^/]*\/?|^\//, "") : rest}`;
}

/** The URL that the user sees, for one in a frame that serves `scheme`. */
export function fromFrameUrl(url: string, scheme: Scheme | undefined): string {
  const origin = `https://${scheme?.name}.invalid/`;
  if (!scheme || !url.startsWith(origin)) return url;
  return `${scheme.name}:${scheme.slashes ? "///" : ""}${url.slice(origin.length)}`;
}

/**
 * The URL of a buffer whose frame has gone to `url`. A page can send its frame to `app:` or `file:`, which fails;
 * but if the buffer took that URL, a reload or the next start would open it for the page.
 */
export function reachedUrl(url: string, scheme: Scheme | undefined): string {
  return schemeOf(splitViewSource(url)[1]) ? "about:blank#blocked" : fromFrameUrl(url, scheme);
}

/** Answers a frame's requests for the scheme. A link to anywhere else is loaded by the buffer, in another frame. */
export async function serveScheme(
  frame: Frame,
  buffer: WebBuffer,
  scheme: Scheme,
  leave: (url: string) => void,
): Promise<void> {
  const { cdp } = frame;
  const answer = async (event: Protocol.Fetch.RequestPausedEvent): Promise<unknown> => {
    const { requestId, request, resourceType, frameId } = event;
    // The scheme may have been defined again since the frame was made.
    const own = schemes.find(scheme.name) ?? scheme;
    const url = fromFrameUrl(request.url, own);
    if (url === request.url) {
      const leaving = resourceType === "Document" && frameId === frame.targetId;
      if (leaving) leave(request.url + (request.urlFragment ?? ""));
      return leaving || !own.network
        ? cdp.send("Fetch.failRequest", { requestId, errorReason: "Aborted" })
        : answerRequest(cdp, event, frame, buffer);
    }
    const asked = new Request(request.url, { method: request.method, headers: request.headers, body: bodyOf(request) });
    return fulfil(cdp, requestId, await respond(own, asked, { url, buffer, type: resourceType }));
  };
  cdp.on("Fetch.requestPaused", (event) => void answer(event).catch(ignore));
  await cdp.send("Fetch.enable", { patterns: [{ urlPattern: "*" }] });
}

/** Where a link in the page at `from` leads. A page may link to the web and its own scheme, but to no other of Keel's. */
export function linkTarget(href: string, from: string): string | undefined {
  const own = schemeOf(from);
  const url = URL.canParse(href) ? fromFrameUrl(href, own) : undefined;
  return url && [undefined, own].includes(schemeOf(splitViewSource(url)[1])) ? url : undefined;
}
