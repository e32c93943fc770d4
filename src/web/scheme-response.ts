// Turns what a scheme's handler gives into a response that Chromium can take.

import { describeError } from "../core/errors";
import { html } from "../shell/views/parts";
import type { Scheme, SchemeContent, SchemeContext } from "./scheme";

/** A response travels in one CDP message, and Chromium drops the connection on one of 100 MB. */
export const largestResponse = 64 * 2 ** 20;

const typed = (body: string | Uint8Array, type: string, status = 200): Response =>
  new Response(body, { status, headers: { "content-type": type } });
const complaint = (text: string, status: number): Response => typed(text, "text/plain; charset=utf-8", status);

function toResponse(content: Awaited<SchemeContent>, type: string | undefined): Response {
  if (content instanceof Response) return content;
  if (content instanceof Uint8Array) return typed(content, type ?? "application/octet-stream");
  const charset = type && !type.includes(";") ? `${type}; charset=utf-8` : type;
  if (typeof content === "string") return typed(content, charset ?? "text/plain; charset=utf-8");
  return typed(`<!doctype html>${html(content)}`, charset ?? "text/html; charset=utf-8");
}

async function ask(scheme: Scheme, request: Request, context: SchemeContext): Promise<Response> {
  if (scheme.cors && request.method === "OPTIONS") return new Response(null, { status: 204 });
  try {
    const response = toResponse(await scheme.handle(request, context), scheme.type);
    const { status, headers } = response;
    const body = await response.bytes();
    if (body.length <= largestResponse) return new Response(body.length > 0 ? body : null, { status, headers });
    return complaint(`${context.url} is larger than the ${largestResponse / 2 ** 20} MiB that a scheme can send`, 413);
  } catch (error) {
    return complaint(describeError(error), 500);
  }
}

export async function respond(scheme: Scheme, request: Request, context: SchemeContext): Promise<Response> {
  const response = await ask(scheme, request, context);
  for (const what of scheme.cors ? ["origin", "methods", "headers"] : []) {
    const name = `access-control-allow-${what}`;
    if (!response.headers.has(name)) response.headers.set(name, "*");
  }
  return response;
}
