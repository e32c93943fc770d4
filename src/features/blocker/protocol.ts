import type { FiltersEngine } from "@ghostery/adblocker";

export interface Watch {
  /** The key of the engine to use. */
  readonly engine: string;
  /** The URL of the frame's page. */
  readonly page: string;
  readonly exceptions: readonly string[];
}

export interface BlockerShell {
  has(key: string): boolean;
  load(key: string, base64: string): void;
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
