// GM_xmlhttpRequest and GM_download, as a script sees them.

import type { DownloadCall, WebAnswer, WebCall } from "./protocol";

type Handler = (response: object) => void;

export interface RequestDetails extends Partial<Record<`on${string}`, Handler>> {
  url: string | URL;
  method?: string;
  headers?: Record<string, string>;
  data?: BodyInit;
  /** Stands for a `data` of named fields, which cannot pass between worlds. */
  fields?: { isForm: boolean; entries: [string, FormDataEntryValue][] };
  responseType?: string;
  overrideMimeType?: string;
  timeout?: number;
  anonymous?: boolean;
  context?: unknown;
}

export interface DownloadDetails extends RequestDetails {
  name?: string | undefined;
}

function bodyOf({ data, fields }: RequestDetails): BodyInit | undefined {
  if (!fields) return data;
  const body = fields.isForm ? new FormData() : new URLSearchParams();
  for (const [name, value] of fields.entries) body.append(name, value as string);
  return body;
}

async function describe(details: RequestDetails): Promise<WebCall> {
  const { url, method = "GET", headers, anonymous = false } = details;
  const data = bodyOf(details);
  const hasBody = data !== undefined && data !== null && !/^(GET|HEAD)$/i.test(method);
  const encoded = hasBody ? new Response(data) : undefined;
  const named = Object.entries(headers ?? {}).map(([name, value]) => [name.toLowerCase(), String(value)]);
  return {
    url: new URL(url, location.href).href,
    method: method.toUpperCase(),
    headers: Object.fromEntries([["user-agent", navigator.userAgent], ...(encoded?.headers ?? []), ...named]),
    body: (await encoded?.bytes())?.toBase64(),
    anonymous,
  };
}

function textOf(bytes: Uint8Array, type: string): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(type)?.[1]).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

function toResponse(
  { body, headers, ...rest }: WebAnswer,
  { responseType = "text", overrideMimeType }: RequestDetails,
): object {
  const bytes = Uint8Array.fromBase64(body);
  const type = overrideMimeType ?? headers.find(([name]) => name === "content-type")?.[1] ?? "";
  const responseText = textOf(bytes, type);
  const readers: Record<string, () => unknown> = {
    arraybuffer: () => bytes.buffer,
    blob: () => new Blob([bytes], { type }),
    document: () => new DOMParser().parseFromString(responseText, "text/html"),
    json: () => JSON.parse(responseText),
  };
  let response: unknown = null;
  try {
    response = readers[responseType] ? readers[responseType]() : responseText;
  } catch {
    // As with XMLHttpRequest, a body that is not of its type is null.
  }
  const responseHeaders = headers.map(([name, value]) => `${name}: ${value}\r\n`).join("");
  return { ...rest, response, responseText, responseHeaders };
}

/** Calls the handlers in `details`, and is a promise of the response as well. */
function follow(work: Promise<object>, details: RequestDetails): object {
  const { promise, resolve, reject } = Promise.withResolvers<object>();
  let ended = false;
  const end = (how: string, fields: object = {}): void => {
    if (ended) return;
    ended = true;
    const response = { status: 0, readyState: 4, context: details.context, ...fields };
    (how === "load" ? resolve : reject)(response);
    for (const name of ["readystatechange", how, "loadend"]) details[`on${name}`]?.(response);
  };
  promise.catch(() => undefined);
  if (details.timeout) setTimeout(end, details.timeout, "timeout");
  work.then(
    (fields) => end("load", fields),
    (error) => end("error", { error: String(error.message) }),
  );
  return Object.assign(promise, { abort: () => end("abort") });
}

export function request(send: (call: WebCall) => Promise<WebAnswer>, details: RequestDetails): object {
  return follow(
    describe(details)
      .then(send)
      .then((answer) => toResponse(answer, details)),
    details,
  );
}

export function download(send: (call: DownloadCall) => Promise<unknown>, details: DownloadDetails): object {
  const save = async (): Promise<object> => {
    const call = await describe(details);
    const isLocal = /^(blob|data):/.test(call.url);
    const contents = isLocal ? (await (await fetch(call.url)).bytes()).toBase64() : undefined;
    await send({ ...call, url: isLocal ? "" : call.url, name: String(details.name ?? ""), contents });
    return { status: 200, finalUrl: call.url };
  };
  return follow(save(), details);
}
