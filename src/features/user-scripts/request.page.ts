// GM_xmlhttpRequest, as a script sees it.

import type { WebAnswer, WebCall } from "./protocol";

type Handler = (response: object) => void;

export interface RequestDetails extends Partial<Record<`on${string}`, Handler>> {
  url: string | URL;
  method?: string;
  headers?: Record<string, string>;
  data?: BodyInit;
  responseType?: string;
  timeout?: number;
  anonymous?: boolean;
  context?: unknown;
}

async function describe({ url, method = "GET", headers, data, anonymous = false }: RequestDetails): Promise<WebCall> {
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

function toResponse({ body, headers, ...rest }: WebAnswer, { responseType = "text" }: RequestDetails): object {
  const bytes = Uint8Array.fromBase64(body);
  const type = headers.find(([name]) => name === "content-type")?.[1] ?? "";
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
export function request(send: (call: WebCall) => Promise<WebAnswer>, details: RequestDetails): object {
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
  describe(details)
    .then(send)
    .then(
      (answer) => end("load", toResponse(answer, details)),
      (error) => end("error", { error: String(error.message) }),
    );
  return Object.assign(promise, { abort: () => end("abort") });
}
