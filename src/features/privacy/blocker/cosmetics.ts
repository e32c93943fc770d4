// What filters do inside pages: hiding elements, and running scriptlets.

import type { FiltersEngine } from "@ghostery/adblocker";
import { addDocumentScript, answered, definePageModule, type Frame, ignore, type PageDocument } from "keel/core";
import { parse } from "tldts";
import type { BlockerPage } from "./protocol";

export interface Features {
  classes: string[];
  ids: string[];
  hrefs: string[];
}

const page = definePageModule<BlockerPage>(new URL("./hide.page.ts", import.meta.url));
/** Every document compiles each of these scripts, so a frame keeps those of few hosts. */
const mostHosts = 8;
const marker = crypto.randomUUID();

function placeOf(url: string): { url: string; hostname: string; domain: string | null } | undefined {
  const { hostname, domain } = parse(url);
  return hostname && /^https?:/.test(url) ? { url, hostname, domain: domain ?? hostname } : undefined;
}

/** Hides what the filters name in a document: by its host, or with `features` by what has appeared in it. */
export async function hide(
  document: PageDocument,
  engine: FiltersEngine,
  url: string,
  features?: Features,
): Promise<void> {
  const place = placeOf(url);
  if (!place) return;
  const { styles, extended } = engine.getCosmeticsFilters({
    ...place,
    ...features,
    getBaseRules: !features,
    getRulesFromHostname: !features,
    getRulesFromDOM: !!features,
    getExtendedRules: true,
    getInjectionRules: false,
  });
  if (styles || extended.length > 0) await page.in(document).hide({ styles, extended }).catch(ignore);
}

/** Has every document of a frame ask what to hide, until the result is called. */
export function startHiding(frame: Frame): () => Promise<void> {
  const start = (document: PageDocument): Promise<void> => page.in(document).start().catch(ignore);
  const stop = frame.documentAdded.on(start);
  frame.documents.forEach(start);
  return () => {
    stop();
    return answered(frame, Promise.all([...frame.documents].map((document) => page.in(document).stop())));
  };
}

/** The scriptlets that a frame has been given, by host. */
export class Scriptlets {
  readonly #added = new Map<string, Promise<() => Promise<void>>>();

  constructor(private readonly frame: Frame) {}

  /** Has a host's scriptlets run before its pages' own scripts; or at once, in a page that was quicker than this. */
  async prepare(engine: FiltersEngine, url: string): Promise<void> {
    const place = placeOf(url);
    if (!place) return;
    const known = this.#added.get(place.hostname);
    // The hosts stay in the order of their last use.
    this.#added.delete(place.hostname);
    const added = known ?? this.#add(engine, place);
    if (added) this.#added.set(place.hostname, added);
    await Promise.all([added, this.keepLast(mostHosts)]);
  }

  async keepLast(count: number): Promise<void> {
    const dropped = [...this.#added].slice(0, Math.max(0, this.#added.size - count));
    for (const [host] of dropped) this.#added.delete(host);
    await Promise.all(dropped.map(async ([, remove]) => (await remove)()));
  }

  #add(
    engine: FiltersEngine,
    place: NonNullable<ReturnType<typeof placeOf>>,
  ): Promise<() => Promise<void>> | undefined {
    const { scripts } = engine.getCosmeticsFilters({
      ...place,
      getBaseRules: false,
      getRulesFromDOM: false,
      getExtendedRules: false,
    });
    if (scripts.length === 0) return undefined;
    const calls = scripts.map((script) => `try { (() => { var scriptletGlobals = shared; ${script}\n})() } catch {}`);
    const source = `if (location.hostname === ${JSON.stringify(place.hostname)} && !(Symbol.for("${marker}") in document)) {
      Object.defineProperty(document, Symbol.for("${marker}"), {});
      const shared = {};
      ${calls.join("\n")}
    }`;
    return addDocumentScript(this.frame, { source, runImmediately: true });
  }
}
