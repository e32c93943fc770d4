// GM_xmlhttpRequest and GM_download.

import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { abbreviatePath, type CDPSession, echo, UserError, type WebBuffer } from "keel/core";
import { downloadFolder, moveWithoutOverwriting, safeName } from "../../browser/downloads/index";
import type { DownloadCall, WebAnswer, WebCall } from "./protocol";

const mostRedirects = 10;

async function cookiesFor(cdp: CDPSession, url: URL): Promise<string> {
  const { cookies } = await cdp.send("Network.getCookies", { urls: [url.href] });
  return cookies.map(({ name, value }) => `${name}=${value}`).join("; ");
}

/** Makes the request with the buffer's cookies. `vet` may refuse its URL, and that of each redirect. */
export async function send(call: WebCall, cdp: CDPSession, vet?: (url: URL) => Promise<void>): Promise<Response> {
  let url = new URL(call.url);
  let { method } = call;
  let body = call.body === undefined ? undefined : Uint8Array.fromBase64(call.body);
  const given = new Headers(call.headers);
  for (let hops = 0; hops <= mostRedirects; hops++) {
    if (!/^https?:$/.test(url.protocol)) throw new UserError(`A script cannot reach ${url.protocol} URLs`);
    await vet?.(url);
    const headers = new Headers(given);
    const cookies = !call.anonymous && !headers.has("cookie") && (await cookiesFor(cdp, url));
    if (cookies) headers.set("cookie", cookies);
    const response = await fetch(url, { method, headers, body, redirect: "manual" });
    const { status } = response;
    const location = status >= 300 && status < 400 && response.headers.get("location");
    if (!location) return response;
    const next = new URL(location, url);
    if (next.origin !== url.origin) for (const name of ["authorization", "cookie"]) given.delete(name);
    if (status < 307 && method !== "HEAD") [method, body] = ["GET", undefined];
    url = next;
  }
  throw new UserError("Too many redirects");
}

export async function answerOf(response: Response): Promise<WebAnswer> {
  const { status, statusText, url, headers } = response;
  return { status, statusText, finalUrl: url, headers: [...headers], body: (await response.bytes()).toBase64() };
}

/** Saves into the download folder, under a name that is not taken. */
export async function download(call: DownloadCall, cdp: CDPSession, buffer: WebBuffer): Promise<void> {
  const response =
    call.contents === undefined ? await send(call, cdp) : new Response(Uint8Array.fromBase64(call.contents));
  if (!response.ok) throw new UserError(`Cannot download ${call.url}: HTTP ${response.status}`);
  const folder = downloadFolder(buffer.setting("downloadFolder"));
  const name = safeName(call.name || (URL.parse(response.url)?.pathname.split("/").at(-1) ?? ""));
  const partial = join(folder, `.${crypto.randomUUID()}.part`);
  await mkdir(folder, { recursive: true });
  try {
    await Bun.write(partial, response);
    echo(`Saved ${abbreviatePath(await moveWithoutOverwriting(partial, join(folder, name)))}`);
  } finally {
    await rm(partial, { force: true });
  }
}
