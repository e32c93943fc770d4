import type { FiltersEngine, Request } from "@ghostery/adblocker";

export interface Watch {
  /** The key of the engine to use. */
  readonly engine: string;
  /** The URL of the frame's page. */
  readonly page: string;
  readonly exceptions: readonly string[];
}

export interface BlockerShell {
  has(key: string): boolean;
  load(key: string, base64: string, allowed: string): void;
  /** Starts to filter a frame's requests, or changes how. */
  watch(frame: string, how: Watch): void;
  unwatch(frame: string): void;
}

export type Hiding = Pick<ReturnType<FiltersEngine["getCosmeticsFilters"]>, "styles" | "extended">;

export interface BlockerPage {
  /** Asks for what to hide, now and as the page gains classes, ids and links. */
  start(): void;
  hide(hiding: Hiding): void;
  stop(): void;
}

export function isWithin(url: string, domains: readonly string[]): boolean {
  const host = domains.length > 0 && URL.parse(url)?.hostname;
  return !!host && domains.some((domain) => host === domain || host.endsWith(`.${domain}`));
}

/** To the engine, a request that is made for a page is never third-party. So it is made for a frame, and then changed. */
export function asDocument(frameRequest: Request): Request {
  return Object.assign(frameRequest, { type: "main_frame" });
}
