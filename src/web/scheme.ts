// Frames refuse `file:` and unknown schemes. A scheme of Keel's is therefore served from `https://NAME.invalid/`,
// in a partition of its own. No other frame intercepts that name, so no web page can reach it.

import type { Protocol } from "../chromium/browser";
import type { Frame } from "../chromium/frame";
import { describeError } from "../core/errors";
import type { Undo } from "../core/owner";
import { Registry } from "../core/registry";
import { ignore } from "../core/time";
import type { WebBuffer } from "./buffer";
import { answerRequest, fulfil } from "./requests";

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
  handle(request: Request, context: SchemeContext): Response | Promise<Response>;
}

export const schemes = new Registry<Scheme>("scheme");

export function defineScheme(scheme: Scheme): Undo {
  if (!/^[a-z][a-z\d-]*$/.test(scheme.name) || /^(https?|about|data|blob|javascript)$/.test(scheme.name)) {
    throw new Error(`Cannot define a scheme named "${scheme.name}"`);
  }
  return schemes.add(scheme);
}

export function schemeOf(url: string): Scheme | undefined {
  return schemes.find(url.slice(0, Math.max(0, url.indexOf(":"))).toLowerCase());
}

/** The URL that Chromium is given for one that the user sees. */
export function toFrameUrl(url: string): string {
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

async function respond(
  scheme: Scheme,
  buffer: WebBuffer,
  { request, resourceType }: Protocol.Fetch.RequestPausedEvent,
): Promise<Response> {
  const { url, method, headers, postDataEntries } = request;
  const body = postDataEntries && Buffer.concat(postDataEntries.map(({ bytes = "" }) => Buffer.from(bytes, "base64")));
  try {
    const context = { url: fromFrameUrl(url, scheme), buffer, type: resourceType };
    return await scheme.handle(new Request(url, { method, headers, body }), context);
  } catch (error) {
    return new Response(describeError(error), {
      status: 500,
      headers: { "content-type": "text/plain; charset=utf-8" },
    });
  }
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
    if (fromFrameUrl(request.url, scheme) === request.url) {
      const leaving = resourceType === "Document" && frameId === frame.targetId;
      if (leaving) leave(request.url + (request.urlFragment ?? ""));
      return leaving || !scheme.network
        ? cdp.send("Fetch.failRequest", { requestId, errorReason: "Aborted" })
        : answerRequest(cdp, event, frame, buffer);
    }
    return fulfil(cdp, requestId, await respond(scheme, buffer, event));
  };
  cdp.on("Fetch.requestPaused", (event) => void answer(event).catch(ignore));
  cdp.on("Page.frameRequestedNavigation", ({ url, frameId, disposition }) => {
    const isOwn = frameId === frame.targetId && disposition === "currentTab" && schemeOf(url) === scheme;
    if (isOwn) leave(url);
  });
  await cdp.send("Fetch.enable", { patterns: [{ urlPattern: "*" }] });
}
