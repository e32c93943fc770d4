// A session has one `Fetch` configuration, and any at all slows every request. So all interception goes through here,
// and `Fetch` is enabled only in the frames that something wants.

import type { CDPSession, Protocol } from "../chromium/browser";
import type { Frame } from "../chromium/frame";
import { answered } from "../chromium/sessions";
import { reportError } from "../core/message";
import { own, removeFrom } from "../core/owner";
import { ignore } from "../core/time";
import type { WebBuffer } from "./buffer";
import { webHooks } from "./hooks";

export interface WebRequest {
  readonly url: string;
  readonly method: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Uint8Array;
  /** What it is for: `Document`, `Image`, `Script`, `Fetch` and so on. */
  readonly type: Protocol.Network.ResourceType;
  /** Whether it is for the buffer's next page. */
  readonly isNavigation: boolean;
}

export interface Interceptor {
  /** By default, requests of every type. */
  readonly types?: readonly Protocol.Network.ResourceType[];
  /** By default, those of every web buffer. */
  readonly buffer?: WebBuffer;
  /** Whether it stays when the file that was loading as it was added is loaded again. */
  readonly lasting?: boolean;
  /** Returns the request, with another `url` or `headers` if need be; a response to it; or nothing, to cancel it. */
  handle(request: WebRequest, buffer: WebBuffer): Verdict | Promise<Verdict>;
}

type Verdict = WebRequest | Response | undefined;

const interceptors: Interceptor[] = [];
const frames = new Map<Frame, WebBuffer>();
/** The patterns that each session was last given. */
const configured = new WeakMap<CDPSession, string>();

const interceptorsOf = (buffer: WebBuffer): Interceptor[] =>
  interceptors.filter((interceptor) => (interceptor.buffer ?? buffer) === buffer);

async function decide(original: WebRequest, buffer: WebBuffer): Promise<Verdict> {
  let request = original;
  for (const { types, handle } of interceptorsOf(buffer)) {
    if (types && !types.includes(request.type)) continue;
    try {
      const verdict = await handle(request, buffer);
      if (!verdict || verdict instanceof Response) return verdict;
      if (verdict.url !== original.url) return redirect(original, new URL(verdict.url, original.url).href);
      request = verdict;
    } catch (error) {
      reportError(error, "Request hook");
    }
  }
  return request;
}

/** A real redirect, so that the page gets the origin of the new URL, and every interceptor sees that URL in turn. */
function redirect({ headers }: WebRequest, location: string): Response {
  const cors = { "access-control-allow-origin": headers.Origin ?? "*", "access-control-allow-credentials": "true" };
  return new Response(null, { status: 307, headers: { location, ...cors } });
}

export function bodyOf({ postDataEntries }: Protocol.Network.Request): Uint8Array | undefined {
  return postDataEntries && Buffer.concat(postDataEntries.map(({ bytes = "" }) => Buffer.from(bytes, "base64")));
}

export async function fulfil(cdp: CDPSession, requestId: string, response: Response): Promise<unknown> {
  return cdp.send("Fetch.fulfillRequest", {
    requestId,
    responseCode: response.status,
    responseHeaders: [...response.headers].map(([name, value]) => ({ name, value })),
    body: Buffer.from(await response.arrayBuffer()).toString("base64"),
  });
}

/** Lets a paused request go on as the interceptors say. */
export async function answerRequest(
  cdp: CDPSession,
  { requestId, request: paused, resourceType: type, frameId }: Protocol.Fetch.RequestPausedEvent,
  frame: Frame,
  buffer: WebBuffer,
): Promise<unknown> {
  const isNavigation = type === "Document" && frameId === frame.targetId;
  const { method, headers } = paused;
  const url = paused.url + (paused.urlFragment ?? "");
  const verdict = await decide(
    { url, method, headers: { ...headers }, body: bodyOf(paused), type, isNavigation },
    buffer,
  );
  // An aborted navigation leaves the present page in place.
  if (!verdict || frame.closed)
    return cdp.send("Fetch.failRequest", { requestId, errorReason: isNavigation ? "Aborted" : "BlockedByClient" });
  if (verdict instanceof Response) return fulfil(cdp, requestId, verdict);
  const changed = Object.entries(verdict.headers).map(([name, value]) => ({ name, value: String(value) }));
  return cdp.send("Fetch.continueRequest", {
    requestId,
    headers: Bun.deepEquals(verdict.headers, headers) ? undefined : changed,
  });
}

async function configure(cdp: CDPSession, frame: Frame, buffer: WebBuffer): Promise<void> {
  const active = interceptorsOf(buffer);
  const listed = [...new Set(active.flatMap(({ types }) => types ?? []))].map((resourceType) => ({ resourceType }));
  const patterns = active.every(({ types }) => types) ? listed : [{}];
  const wanted = JSON.stringify(patterns);
  if (wanted === (configured.get(cdp) ?? "[]")) return;
  if (!configured.has(cdp))
    cdp.on("Fetch.requestPaused", (event) => void answerRequest(cdp, event, frame, buffer).catch(ignore));
  configured.set(cdp, wanted);
  await answered(frame, patterns.length > 0 ? cdp.send("Fetch.enable", { patterns }) : cdp.send("Fetch.disable"));
}

function forgetClosed(): void {
  for (const frame of frames.keys()) if (frame.closed) frames.delete(frame);
}

async function configureAll(): Promise<void> {
  forgetClosed();
  await Promise.all(
    [...frames].flatMap(([frame, buffer]) => [...frame.sessions].map((cdp) => configure(cdp, frame, buffer))),
  );
}

webHooks.frameCreated.on("intercept requests", (frame, buffer) => {
  // The frame of a scheme intercepts everything already, and passes here what goes to the network.
  if (frame.partition.startsWith("scheme-")) return undefined;
  forgetClosed();
  frames.set(frame, buffer);
  return frame.eachSession((cdp) => configure(cdp, frame, buffer));
});

/** Stops web buffers' requests on their way out, redirects included. Resolves, when it is in force, to its undoing. */
export async function interceptRequests(interceptor: Interceptor): Promise<() => Promise<void>> {
  const remove = (): Promise<void> => {
    removeFrom(interceptors, interceptor);
    return configureAll();
  };
  interceptors.push(interceptor);
  if (!interceptor.buffer && !interceptor.lasting) own(() => void remove());
  await configureAll();
  return remove;
}
