// Gets the lists, and keeps them and the engine made of them in the cache.

import { readdirSync, rmSync, statSync } from "node:fs";
import type { FiltersEngine } from "@ghostery/adblocker";
import {
  cachePath,
  configPath,
  decodeText,
  errorMessage,
  expandPath,
  isDirectory,
  readFileBytes,
  readFileText,
  storedLimit,
  UserError,
  version,
  warn,
  writeFileSafely,
} from "keel/core";
import type { Compiled, List, ListReport } from "./compile";
import { adblocker } from "./engine";
import { asDocument } from "./protocol";
import { uBlockResources } from "./ublock";

export interface Sources {
  readonly lists: readonly string[];
  readonly rules: readonly string[];
  readonly resources: string;
}

export interface Filters extends Compiled {
  /** Changes when anything that it was made of does. */
  readonly key: string;
  readonly engine: FiltersEngine;
}

/** Changes whenever the same lists would compile to something else. */
const cacheFormat = 2;
const dayMs = 86_400_000;
const fetchLimitMs = 30_000;
const isRemote = (source: string): boolean => /^https?:\/\//i.test(source);
const hash = (text: string): string => Bun.hash(text).toString(36);
const statsOf = (source: string): ReturnType<typeof statSync> => statSync(pathOf(source), { throwIfNoEntry: false });
const needsResources = (text: string): boolean => /#\+js\(|[$,]redirect(-rule)?=/.test(text);

function pathOf(source: string): string {
  if (isRemote(source)) return cachePath("blocker", `${hash(source)}.txt`);
  return source.startsWith("file:") ? Bun.fileURLToPath(source) : expandPath(source, configPath());
}

/** Fetches a list into the cache, and gives whether it did. What was there stays unless the answer is a list. */
async function download(url: string, isResources: boolean): Promise<boolean> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(fetchLimitMs) });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const text = decodeText(await response.bytes());
    // A hotel's sign-in page comes with status 200 too.
    if (/^\s*(<|$)/.test(text)) throw new Error("the answer is not a list");
    if (isResources) adblocker.Resources.parse(text, { checksum: "" });
    writeFileSafely(pathOf(url), text);
    return true;
  } catch (error) {
    warn(`Cannot fetch ${url}: ${errorMessage(error)}${statsOf(url) ? "; the earlier copy stays in use" : ""}`);
    return false;
  }
}

/** Fetches again what is in the cache and older than so many days. Gives for each whether that worked. */
export function refetch({ lists, resources }: Sources, days: number): Promise<boolean[]> {
  const isOld = (url: string): boolean => Date.now() - Number(statsOf(url)?.mtimeMs) >= days * dayMs - 1000;
  const old = [...lists, resources].filter((source) => isRemote(source) && isOld(source));
  return Promise.all(old.map((url) => download(url, url === resources)));
}

async function read(source: string, isResources: boolean): Promise<string | undefined> {
  if (isRemote(source) && !statsOf(source) && !(await download(source, isResources))) return undefined;
  try {
    const path = pathOf(source);
    const text = isResources && isDirectory(path) ? await uBlockResources(path) : readFileText(path);
    if (isResources) adblocker.Resources.parse(text, { checksum: "" });
    return text;
  } catch (error) {
    warn(`Cannot read ${source}: ${errorMessage(error)}`);
    return undefined;
  }
}

/** Costs one `stat` for each source. */
export function keyOf({ lists, rules, resources }: Sources): string {
  const stamp = (source: string): unknown[] => [source, statsOf(source)?.size, statsOf(source)?.mtimeMs];
  return hash(
    JSON.stringify([version, cacheFormat, adblocker.ENGINE_VERSION, rules, [...lists, resources].map(stamp)]),
  );
}

function compileApart(lists: readonly List[], resources: string | undefined): Promise<Compiled> {
  const worker = new Worker(new URL("./compile.worker.ts", import.meta.url).href);
  worker.postMessage({ lists, resources });
  return new Promise<Compiled>((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new UserError(`Cannot compile the filter lists: ${message}`));
  }).finally(() => worker.terminate());
}

function fromCache(key: string): Filters | undefined {
  try {
    const bytes = new Uint8Array(readFileBytes(cachePath("blocker", `${key}.engine`), storedLimit));
    const { reports, popups, allowed } = JSON.parse(readFileText(cachePath("blocker", `${key}.json`), storedLimit));
    return { key, bytes, reports, popups, allowed, engine: adblocker.FiltersEngine.deserialize(bytes) };
  } catch {
    // Missing or damaged, so it is compiled again.
    return undefined;
  }
}

function toCache({ key, bytes, reports, popups, allowed }: Filters): void {
  try {
    writeFileSafely(cachePath("blocker", `${key}.json`), JSON.stringify({ reports, popups, allowed }));
    writeFileSafely(cachePath("blocker", `${key}.engine`), bytes);
    const age = (name: string): number => -statSync(cachePath("blocker", name)).mtimeMs;
    const compiled = readdirSync(cachePath("blocker")).filter((name) => /\.(engine|json)$/.test(name));
    for (const name of compiled.sort((a, b) => age(a) - age(b)).slice(6)) rmSync(cachePath("blocker", name));
  } catch (error) {
    warn(`Cannot cache the filter lists: ${errorMessage(error)}`);
  }
}

function reportSkipped({ name, skipped, problems: [first] }: ListReport): void {
  // Published lists always have some lines for other blockers, which their user can do nothing about.
  if (!first || isRemote(name)) return;
  const more = skipped > 1 ? ` (and ${skipped - 1} more; see list-blocker-lists)` : "";
  warn(`${name}:${first.line}: Not a filter that Keel knows: ${first.text}${more}`);
}

/** The filters of the sources. A source that fails is reported and left out. */
export async function loadFilters(sources: Sources): Promise<Filters> {
  const cached = fromCache(keyOf(sources));
  if (cached) return cached;
  const texts = await Promise.all(sources.lists.map((source) => read(source, false)));
  const lists: List[] = sources.lists.flatMap((name, index) => {
    const trusted = !isRemote(name) || name.startsWith("https://ublockorigin.github.io/");
    return texts[index] === undefined ? [] : [{ name, text: texts[index], trusted }];
  });
  if (sources.rules.length > 0) lists.push({ name: "blockerRules", text: sources.rules.join("\n"), trusted: true });
  const wanted = !!sources.resources && lists.some(({ text }) => needsResources(text));
  const resources = wanted ? await read(sources.resources, true) : undefined;
  const key = keyOf(sources);
  const compiled = await compileApart(lists, resources);
  const filters = { ...compiled, key, engine: adblocker.FiltersEngine.deserialize(compiled.bytes) };
  filters.reports.forEach(reportSkipped);
  // With a source missing it is not kept, so that the next start tries again.
  if (!texts.includes(undefined) && wanted === (resources !== undefined)) toCache(filters);
  return filters;
}

const sideEngines = new WeakMap<Filters, Partial<Record<"popups" | "allowed", FiltersEngine>>>();

function matches(filters: Filters, kind: "popups" | "allowed", url: string, sourceUrl: string): boolean {
  const engines = sideEngines.get(filters) ?? {};
  sideEngines.set(filters, engines);
  engines[kind] ??= adblocker.FiltersEngine.parse(filters[kind]);
  return engines[kind].match(asDocument(adblocker.Request.fromRawDetails({ url, sourceUrl, type: "sub_frame" }))).match;
}

export function refusesPopup(filters: Filters, url: string, opener: string): boolean {
  return matches(filters, "popups", url, opener);
}

/** Whether a list turns blocking off in a document of the page at `page`. */
export function allowsDocument(filters: Filters, url: string, page = url): boolean {
  return matches(filters, "allowed", url, page);
}
