// Internal pages: `app:NAME?ARGUMENTS`.

import type { Context, Hono } from "hono";
import type { Child } from "hono/jsx";
import { listBuffers } from "../core/buffers";
import type { Undo } from "../core/owner";
import type { Side } from "../core/pane";
import { Registry } from "../core/registry";
import { currentBuffer, currentWindow, listWindows, showBuffer, splitPane } from "../core/window";
import type { Call, Markup } from "../shell/views/parts";
import { createWebBuffer, isWebBuffer, type WebBuffer } from "./buffer";
import { openUrl } from "./open";

export interface PageEnv {
  Bindings: { buffer: WebBuffer };
}

/** Hono's context. `env.buffer` is the buffer that shows the page, and `req.query()` has its arguments. */
export type PageContext = Context<PageEnv>;

export interface Page {
  readonly name: string;
  readonly title: string | ((context: PageContext) => string);
  readonly css?: string;
  /** Modes that are on while a buffer shows the page. */
  readonly modes?: readonly string[];
  /** The body. Text is shown as text. */
  render(context: PageContext): Child | Promise<Child>;
  /** Adds routes under `/NAME/`, for the page's htmx requests. */
  routes?(app: Hono<PageEnv>): void;
}

export const pages = new Registry<Page>("page");

/** Defines the internal page `app:NAME`, in place of any of the same name. */
export function definePage(page: Page): Undo {
  return pages.add(page);
}

export type PageArguments = Readonly<Record<string, string | number | boolean | undefined>>;

export function pageUrl(name: string, args: PageArguments = {}): string {
  const given = Object.entries(args).flatMap(([key, value]): [string, string][] =>
    value === undefined ? [] : [[key, String(value)]],
  );
  return `app:${name}${given.length > 0 ? `?${new URLSearchParams(given)}` : ""}`;
}

/** The `href` of a link from one internal page to another. */
export function pageHref(name: string, args?: PageArguments): string {
  return pageUrl(name, args).replace("app:", "/");
}

/** The page that a URL names, if it is an internal one. */
export function pageOf(url: string): Page | undefined {
  return pages.find(/^app:([^/?#]*)/.exec(url)?.[1] ?? "");
}

/** Shows an internal page afresh, in the buffer that already has it or else in a new one. */
export async function openPage(name: string, args?: PageArguments): Promise<WebBuffer> {
  const page = pages.get(name);
  const url = pageUrl(name, args);
  const nosave = listWindows().length > 0 && currentBuffer().nosave;
  const buffer = listBuffers()
    .filter(isWebBuffer)
    .find((other) => pageOf(other.url) === page && other.nosave === nosave);
  if (!buffer) return openUrl(url, { where: "new" });
  showBuffer(buffer);
  await buffer.load(url);
  return buffer;
}

/** Shows an internal page afresh in a panel, which is made if this workspace has none with it. Focus stays put. */
export async function openPanel(name: string, args?: PageArguments, side: Side = "left"): Promise<WebBuffer> {
  const page = pages.get(name);
  const url = pageUrl(name, args);
  const shown = currentWindow()
    .workspace.panes.flatMap(({ panel, buffer }) => (panel && isWebBuffer(buffer) ? [buffer] : []))
    .find((other) => pageOf(other.url) === page);
  const buffer = shown ?? createWebBuffer({ url, opener: currentBuffer() });
  if (!shown) splitPane(side, { buffer, panel: true });
  await buffer.load(url);
  return buffer;
}

/** A button of an internal page that runs a command. With `refresh`, the page is rendered again afterwards. */
export function CommandButton(props: {
  run: Call;
  refresh?: boolean;
  class?: string;
  autofocus?: boolean;
  children?: Child;
}): Markup {
  const request = new URLSearchParams({ call: JSON.stringify(props.run) });
  return (
    <button
      type="button"
      class={props.class}
      autofocus={props.autofocus}
      hx-post={`/-/run?${request}${props.refresh ? "&refresh" : ""}`}
      hx-target="main"
      hx-swap={props.refresh ? "innerMorph" : "none"}
    >
      {props.children}
    </button>
  );
}

/** A link of an internal page to any URL. Only the web can be reached by `href`; the rest goes through a command. */
export function UrlLink({ url, children }: { url: string; children?: Child }): Markup {
  return /^https?:/i.test(url) ? (
    <a href={url}>{children}</a>
  ) : (
    <CommandButton run={["set-url", url]} class="link">
      {children}
    </CommandButton>
  );
}
