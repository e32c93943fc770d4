// GM_xmlhttpRequest.

import { type CDPSession, UserError } from "keel";
import type { WebAnswer, WebCall } from "./protocol";

const mostRedirects = 10;

/** A script reaches its page's own host, and those that its `@connect` lines name, with their subdomains. */
export function mayConnect(connects: readonly string[], page: string, { protocol, hostname }: URL): boolean {
  const isNamed = (name: string): boolean => name === "*" || hostname === name || hostname.endsWith(`.${name}`);
  const names = connects.map((name) => name.toLowerCase().replace(/^\*\./, ""));
  return /^https?:$/.test(protocol) && (hostname === URL.parse(page)?.hostname || names.some(isNamed));
}

async function cookiesFor(cdp: CDPSession, url: URL): Promise<string> {
  const { cookies } = await cdp.send("Network.getCookies", { urls: [url.href] });
  return cookies.map(({ name, value }) => `${name}=${value}`).join("; ");
}

/** Makes the request with the buffer's cookies. Each redirect must be allowed as well. */
export async function connect(
  call: WebCall,
  connects: readonly string[],
  page: string,
  cdp: CDPSession,
): Promise<WebAnswer> {
  let url = new URL(call.url);
  let { method } = call;
  let body = call.body === undefined ? undefined : Uint8Array.fromBase64(call.body);
  const given = new Headers(call.headers);
  const signal = AbortSignal.timeout(300_000);
  for (let hops = 0; hops <= mostRedirects; hops++) {
    if (!mayConnect(connects, page, url))
      throw new UserError(`No @connect line allows ${url.hostname || url.protocol}`);
    const headers = new Headers(given);
    const cookies = !call.anonymous && !headers.has("cookie") && (await cookiesFor(cdp, url));
    if (cookies) headers.set("cookie", cookies);
    const response = await fetch(url, { method, headers, body, signal, redirect: "manual" });
    const { status, statusText } = response;
    const location = status >= 300 && status < 400 && response.headers.get("location");
    if (!location) {
      const bytes = await response.bytes();
      return { status, statusText, finalUrl: url.href, headers: [...response.headers], body: bytes.toBase64() };
    }
    const next = new URL(location, url);
    if (next.origin !== url.origin) for (const name of ["authorization", "cookie"]) given.delete(name);
    if (status < 307 && method !== "HEAD") [method, body] = ["GET", undefined];
    url = next;
  }
  throw new UserError("Too many redirects");
}
