// Finds and reads the scripts and styles that a buffer's settings name.

import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { Script as Compiled } from "node:vm";
import {
  cachePath,
  configPath,
  decodeText,
  errorMessage,
  expandPath,
  isDirectory,
  readFileBytes,
  UserError,
  type WebBuffer,
  warn,
  writeFileSafely,
} from "keel/core";
import { type Header, LineError, parseHeader } from "./header";
import type { UserScriptSource } from "./index";
import type { Setup, Style } from "./protocol";
import { configuredStyle, parseStyle } from "./styles";

export interface Script {
  /** What its stored values belong to. */
  readonly id: string;
  readonly name: string;
  readonly header: Header;
  /** What it requires, then its own text. */
  readonly code: string;
  readonly resources: Setup["resources"];
}

export interface Library {
  readonly scripts: Script[];
  readonly styles: Style[];
  /** The folders in which a change may change these. */
  readonly folders: Set<string>;
}

const downloads = new Map<string, Promise<Uint8Array>>();
const checked = new Set<string>();
/** The problem last reported for each place, so that every page does not report it again. */
const reported = new Map<string, string>();

/** A script is fetched once in each run of Keel; what it requires, once for all. The cache stands in when offline. */
async function download(url: string, fresh: boolean): Promise<Uint8Array> {
  const path = cachePath("user-scripts", Bun.SHA256.hash(url, "hex"));
  if (!fresh && existsSync(path)) return readFileBytes(path);
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(15_000) });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const bytes = await response.bytes();
    if (fresh && !/==User(Script|Style)==/.test(decodeText(bytes))) throw new Error("the answer has no header");
    writeFileSafely(path, bytes);
    return bytes;
  } catch (error) {
    if (existsSync(path)) return readFileBytes(path);
    setTimeout(() => downloads.delete(url), 60_000).unref();
    throw new UserError(`Cannot fetch ${url}: ${errorMessage(error)}`);
  }
}

async function bytesAt(url: URL, { folders }: Library, fresh = false): Promise<Uint8Array> {
  if (url.protocol === "file:") {
    const path = Bun.fileURLToPath(url);
    folders.add(join(path, ".."));
    return readFileBytes(path);
  }
  const bytes = downloads.get(url.href) ?? download(url.href, fresh);
  downloads.set(url.href, bytes);
  return bytes;
}

function checkSyntax(code: string): void {
  const digest = String(Bun.hash(code));
  if (checked.has(digest)) return;
  try {
    new Compiled(`(async function () {${code}\n})`, { filename: "user-script" }).runInNewContext();
  } catch (error) {
    const line = /user-script:(\d+)/.exec(String((error as Error).stack))?.[1];
    throw new LineError(Number(line ?? 1), errorMessage(error));
  }
  checked.add(digest);
}

async function readScript(text: string, base: URL, place: string, library: Library): Promise<Script> {
  const header = parseHeader(text);
  checkSyntax(text);
  const fetchPart = async (source: string): Promise<Uint8Array> => {
    try {
      const url = new URL(source, base);
      if (!/^(https?|data):$/.test(url.protocol) && (url.protocol !== "file:" || base.protocol !== "file:"))
        throw new UserError(`A script from the web cannot use ${source}`);
      return await bytesAt(url, library);
    } catch (error) {
      throw new LineError(
        text.split("\n").findIndex((line) => /@re/.test(line) && line.includes(source)) + 1,
        errorMessage(error),
      );
    }
  };
  const required = await Promise.all((header.fields.require ?? []).map(fetchPart));
  const resources = await Promise.all(
    header.resources.map(async ([name, source]) => {
      const bytes = await fetchPart(source);
      const { type } = Bun.file(basename(new URL(source, base).pathname));
      return [name, { text: decodeText(bytes), url: `data:${type};base64,${bytes.toBase64()}` }] as const;
    }),
  );
  const name = header.fields.name?.[0] || basename(place);
  const code = [...required.map(decodeText), text].join("\n;\n");
  return {
    id: `${header.fields.namespace?.[0] ?? ""}/${name}`,
    name,
    header,
    code,
    resources: Object.fromEntries(resources),
  };
}

/** `read` may add problems that it could go on after. */
async function reporting<T>(place: string, read: (problems: unknown[]) => T | Promise<T>): Promise<T | undefined> {
  const problems: unknown[] = [];
  const result = await Promise.try(read, problems).catch((error) => void problems.push(error));
  const messages = problems.map(
    (error) => `${place}${error instanceof LineError ? `:${error.line}` : ""}: ${errorMessage(error)}`,
  );
  if (reported.get(place) !== messages.join()) for (const message of messages) warn(message);
  reported.set(place, messages.join());
  return result ?? undefined;
}

/** One that cannot be read is reported with its place, and left out. */
export async function readLibrary(buffer: WebBuffer): Promise<Library> {
  const folder = expandPath(buffer.setting("userScriptFolder"), configPath());
  const library: Library = { scripts: [], styles: [], folders: new Set([folder]) };
  const names = isDirectory(folder) ? readdirSync(folder).filter((name) => /^[^.].*\.user\.(js|css)$/.test(name)) : [];
  const files = names.sort().map((name) => ({ file: join(folder, name) }));

  const read = (source: UserScriptSource, index: number): Promise<Script | Style[] | undefined> => {
    const isText = "code" in source;
    const place = isText
      ? `userScripts[${index - files.length}]`
      : "url" in source
        ? source.url
        : expandPath(source.file, configPath());
    return reporting<Script | Style[]>(place, async (problems) => {
      const url = "url" in source ? new URL(place) : Bun.pathToFileURL(isText ? configPath("config.ts") : place);
      const text = decodeText(isText ? Buffer.from(source.code) : await bytesAt(url, library, true));
      const isStyle = url.pathname.endsWith(".css") || /^\s*\/\*\s*==UserStyle==/.test(text);
      problems.push(...parseHeader(text, isStyle ? "UserStyle" : "UserScript").problems);
      return isStyle ? parseStyle(text) : readScript(text, url, place, library);
    });
  };
  const found = await Promise.all([
    ...[...files, ...buffer.setting("userScripts")].map(read),
    ...buffer
      .setting("userStyles")
      .map((style, index) => reporting(`userStyles[${index}]`, () => [configuredStyle(style)])),
  ]);
  for (const item of found) {
    if (Array.isArray(item)) library.styles.push(...item);
    else if (item) library.scripts.push(item);
  }
  return library;
}
