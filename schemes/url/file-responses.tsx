import { isUtf8 } from "node:buffer";
import { readdirSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { BunFile } from "bun";
import type { Child } from "hono/jsx";
import { errorMessage, largestResponse, type SchemeContext } from "keel/core";
import { htmlDocument } from "./document";

/** Gives each file an origin of its own, so that a script in one cannot read another. */
const sandbox = "sandbox allow-scripts allow-forms allow-modals allow-popups allow-downloads";
const rangeLimit = 4 * 2 ** 20;
const textLimit = 8 * 2 ** 20;

const hrefOf = (path: string): string => pathToFileURL(path).pathname;

function send(body: string | Uint8Array | Blob, type: string, status = 200, more = {}): Response {
  // Chromium's PDF viewer does not start in a sandbox, and gives the document's scripts no way to fetch.
  const guard =
    type === "application/pdf" ? { "x-content-type-options": "nosniff" } : { "content-security-policy": sandbox };
  return new Response(body, { status, headers: { "content-type": type, ...guard, ...more } });
}

function page(title: string, body: Child, status = 200): Response {
  const markup = [<h1>{title}</h1>, body];
  const css =
    "video, audio { width: 100%; max-height: 80vh } h1 { overflow-wrap: anywhere } .size { text-align: right }";
  return send(htmlDocument(title, markup, { css }), "text/html; charset=utf-8", status);
}

function formatSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(bytes || 1) / 10));
  return power === 0 ? `${bytes} B` : `${(bytes / 1024 ** power).toFixed(1)} ${"KMGT"[power - 1]}iB`;
}

function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    // A dangling link, or a name that is not UTF-8, is listed by name alone.
    return undefined;
  }
}

function listFolder(folder: string): Response {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const entries = readdirSync(folder)
    .map((name) => ({ name, stats: tryStat(join(folder, name)) }))
    .sort((a, b) => Number(!!b.stats?.isDirectory()) - Number(!!a.stats?.isDirectory()) || compare(a.name, b.name));
  const parent = dirname(folder) === folder ? [] : [{ name: "..", stats: tryStat(dirname(folder)) }];
  const rows = [...parent, ...entries].map(({ name, stats }) => (
    <tr>
      <td>
        <a href={hrefOf(join(folder, name))}>{stats?.isDirectory() ? `${name}/` : name}</a>
      </td>
      <td class="tight muted size">{stats?.isFile() && formatSize(stats.size)}</td>
      <td class="tight muted">{stats?.mtime.toLocaleString("sv").slice(0, 16)}</td>
    </tr>
  ));
  return page(folder, <table>{rows}</table>);
}

/** Media is asked for in ranges, and a range may be cut short, so a file of any size plays. */
function sendRange(file: BunFile, first: string, last: string): Response {
  const start = first ? Number(first) : Math.max(0, file.size - Number(last));
  const end = Math.min(first && last ? Number(last) + 1 : file.size, file.size, start + rangeLimit);
  if (start >= end) return send("", file.type, 416, { "content-range": `bytes */${file.size}` });
  return send(file.slice(start, end), file.type, 206, {
    "accept-ranges": "bytes",
    "content-length": String(end - start),
    "content-range": `bytes ${start}-${end - 1}/${file.size}`,
  });
}

/** A page may not refer to `file:` itself; from where it is served, the same files are at `/`. */
function relink(bytes: Buffer): Buffer {
  const text = bytes.toString("latin1").replace(/(\s(?:href|src|poster|data)=["']?)file:\/\/(?:localhost)?\//gi, "$1/");
  return Buffer.from(text, "latin1");
}

async function sendFile(path: string, asDocument: boolean): Promise<Response> {
  const file = Bun.file(path);
  const [named = ""] = file.type.split(";");
  const isMarkup = /html|xml/.test(named);
  const head = await file.slice(0, 4096).bytes();
  const isPlain = asDocument && !isMarkup && !/^image|pdf/.test(named) && !head.includes(0);
  if (asDocument && !isPlain && /^(video|audio)/.test(named)) {
    const Player = named.startsWith("video") ? "video" : "audio";
    return page(basename(path), <Player controls src={hrefOf(path)} />);
  }
  if (isPlain && file.size > textLimit) {
    const note = `\n\n[The first ${formatSize(textLimit)} of ${formatSize(file.size)}. find-file opens it all.]`;
    return send(new Blob([await file.slice(0, textLimit).bytes(), note]), "text/plain; charset=utf-8");
  }
  if (file.size > largestResponse) {
    const sizes = `It has ${formatSize(file.size)}; other than video and audio, a page can have ${formatSize(largestResponse)}.`;
    return page(`${basename(path)} is too large to show`, <p>{sizes}</p>, 413);
  }
  const bytes = Buffer.from(await file.arrayBuffer());
  const type = isPlain ? "text/plain" : named;
  // Text in another encoding is left to its own declaration, or to Chromium's guess.
  const charset = /^text|xml|json/.test(type) && isUtf8(bytes) ? "; charset=utf-8" : "";
  return send(isMarkup && type.includes("html") ? relink(bytes) : bytes, type + charset);
}

export async function respond(request: Request, { url, type }: SchemeContext): Promise<Response> {
  try {
    const path = fileURLToPath(url);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return page("No such file", <p>{path}</p>, 404);
    if (stats.isDirectory()) return listFolder(path);
    // Reading a device or a pipe might never end.
    if (!stats.isFile()) return page("Not a regular file", <p>{path}</p>, 403);
    const [range, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/.exec(request.headers.get("range") ?? "") ?? [];
    return range ? sendRange(Bun.file(path), first, last) : await sendFile(path, type === "Document");
  } catch (error) {
    return page("Cannot read this file", <p>{errorMessage(error)}</p>, 403);
  }
}
