// The scripts of a page and their source maps, which only Chromium's debugger knows for certain.

import { fileURLToPath } from "node:url";
import { AnyMap, originalPositionFor, sourceContentFor, type TraceMap } from "@jridgewell/trace-mapping";
import {
  type CDPSession,
  changeSessions,
  type Frame,
  fromFrameUrl,
  ignore,
  type Protocol,
  readFileText,
  schemeOf,
  valueWithin,
} from "keel/core";
import type { StackFrame } from "./message";

type Script = Protocol.Debugger.ScriptParsedEvent & { map?: Promise<TraceMap | undefined> };

/** A place in the code as it was written. */
export interface Origin extends Omit<StackFrame, "name"> {
  /** The text that the page has for it. */
  content(): Promise<string | undefined>;
}

const largestMap = 100 * 2 ** 20;
const mapLimitMs = 10_000;

const sessions = new WeakMap<CDPSession, { frame: Frame; scripts: Map<string, Script[]>; listed: Promise<unknown> }>();

async function watch(frame: Frame, cdp: CDPSession): Promise<void> {
  const scripts = sessions.get(cdp)?.scripts ?? new Map<string, Script[]>();
  if (!sessions.has(cdp)) {
    cdp.on("Runtime.executionContextsCleared", () => scripts.clear());
    cdp.on("Debugger.scriptParsed", (script) => {
      // The inline scripts of a document share its URL, and a module that is replaced while it runs keeps its own.
      const others = scripts.get(script.url)?.filter(({ startLine }) => startLine !== script.startLine) ?? [];
      if (script.url) scripts.set(script.url, [...others, script]);
    });
  }
  const listed = Promise.all([cdp.send("Debugger.enable"), cdp.send("Debugger.setSkipAllPauses", { skip: true })]);
  sessions.set(cdp, { frame, scripts, listed: listed.catch(ignore) });
  // The browser's own complaints, such as failed requests, those so far included.
  await Promise.all([listed, cdp.send("Log.enable")]);
}

/** Has Chromium tell of a frame's scripts. It never stops for the debugger. */
export function watchScripts(frame: Frame): Promise<() => Promise<void>> {
  return changeSessions(frame, (cdp, on) => (on ? watch(frame, cdp) : cdp.send("Debugger.disable")));
}

/** Loads as the page would, with its cookies and its proxy. */
async function download(cdp: CDPSession, frameId: string, url: string): Promise<string> {
  const options = { disableCache: true, includeCredentials: true };
  const { stream: handle } = (await cdp.send("Network.loadNetworkResource", { frameId, url, options })).resource;
  if (!handle) throw new Error(`Cannot load ${url}`);
  const chunks: Buffer[] = [];
  try {
    for (let size = 0; size < largestMap; size += chunks.at(-1)?.length ?? 0) {
      const { data, base64Encoded, eof } = await cdp.send("IO.read", { handle });
      chunks.push(Buffer.from(data, base64Encoded ? "base64" : "utf8"));
      if (eof) break;
    }
  } finally {
    cdp.send("IO.close", { handle }).catch(ignore);
  }
  return Buffer.concat(chunks).toString();
}

/** Only a local page has its files read. */
function shownUrl(url: string, { partition }: Frame): string {
  return partition.startsWith("scheme-") ? fromFrameUrl(url, schemeOf(`${partition.slice("scheme-".length)}:`)) : url;
}

async function readMap(cdp: CDPSession, frame: Frame, script: Script, url: string): Promise<string> {
  if (url.startsWith("data:")) return (await fetch(url)).text();
  if (/^https?:/.test(url)) return download(cdp, script.executionContextAuxData?.frameId ?? frame.targetId, url);
  if (frame.partition !== "scheme-file") throw new Error(`Cannot read ${url}`);
  return readFileText(fileURLToPath(url), largestMap / 2 ** 20);
}

async function loadMap(cdp: CDPSession, frame: Frame, script: Script): Promise<TraceMap | undefined> {
  if (!script.sourceMapURL) return undefined;
  const base = shownUrl(script.url, frame);
  const url = script.sourceMapURL.startsWith("data:") ? script.sourceMapURL : new URL(script.sourceMapURL, base).href;
  const text = await readMap(cdp, frame, script, url);
  // A map may start with a byte order mark, or with a line that keeps it from being run.
  return AnyMap(text.replace(/^\ufeff?(\)\]\}.*\n)?/, ""), url.startsWith("data:") ? base : url);
}

function throughMap(map: TraceMap, line: number, column: number): Origin | undefined {
  try {
    const found = originalPositionFor(map, { line, column: column - 1 });
    if (found.source === null) return undefined;
    const url = found.source;
    const content = async (): Promise<string | undefined> => sourceContentFor(map, url) ?? undefined;
    return { url, line: found.line, column: found.column + 1, content };
  } catch {
    // The mappings are decoded on first use, and may be damaged.
    return undefined;
  }
}

/** Where a frame is in the source, or without a map that says so, in the script. */
export async function originOf(cdp: CDPSession, { url, line, column }: StackFrame): Promise<Origin> {
  const session = sessions.get(cdp);
  await session?.listed;
  const candidates = session?.scripts.get(url) ?? [];
  const script = candidates.findLast((one) => one.hasSourceURL || (one.startLine < line && line <= one.endLine + 1));
  const plain = { url: session ? shownUrl(url, session.frame) : url, line, column };
  if (!script || !session) return { ...plain, content: async () => undefined };
  // The positions in an inline script count from the start of its document, unless it has given itself a name.
  const [lines, columns] = script.hasSourceURL ? [0, 0] : [script.startLine, script.startColumn];
  script.map ??= valueWithin(loadMap(cdp, session.frame, script), mapLimitMs);
  const map = await script.map;
  const content = async (): Promise<string> => {
    const { scriptSource } = await cdp.send("Debugger.getScriptSource", { scriptId: script.scriptId });
    return "\n".repeat(Math.min(lines, 1e6)) + " ".repeat(Math.min(columns, 1e6)) + scriptSource;
  };
  return (map && throughMap(map, line - lines, column - (line - lines === 1 ? columns : 0))) ?? { ...plain, content };
}
