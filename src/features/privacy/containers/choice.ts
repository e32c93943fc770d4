// Decides which container each page loads in.

import {
  currentWindow,
  hooks,
  interceptRequests,
  isWebBuffer,
  listWindows,
  reportError,
  type WebBuffer,
  type WebRequest,
  webHooks,
  z,
} from "keel/core";
import { defineBufferState } from "../../workbench/session/index";
import { ruledContainers } from "../rules/index";
// A load gets its container last, when Chromium has been started again for any change of proxy.
import "../proxy/index";

/** The name of the cookies that a buffer has when it is in no container. */
export const defaultName = "default";

export interface Choice {
  /** The container for addresses that no rule covers. */
  readonly home?: string;
  /** Whether the user chose `home` for this buffer, so that it beats the workspace's. */
  readonly own?: boolean;
  /** The container of the rule that the user went against by choosing. */
  readonly overruled?: string;
}

/** Two sites in different containers may redirect to each other for ever, each wanting the other's cookie. */
const mostMoves = 6;

export const choices = new WeakMap<WebBuffer, Choice>();
const moves = new WeakMap<WebBuffer, number>();
let intercepting: ReturnType<typeof interceptRequests> | undefined;

export const containerNamed = (name: string | undefined): string | undefined =>
  name === defaultName ? undefined : name;

/** The container of the page that is shown. `buffer.container` is that of the next, and a page can refuse to leave. */
export function containerInUse({ frame, container }: WebBuffer): string | undefined {
  if (!frame || frame.partition.startsWith("scheme-")) return container;
  const [, name] = /container-(.*)/.exec(frame.partition) ?? [];
  return name && decodeURIComponent(name);
}

/** Puts a buffer's next page in a container, whatever the rule for its present address says. */
export function choose(buffer: WebBuffer, container: string | undefined): void {
  choices.set(buffer, { home: container, own: true, overruled: ruledContainers(buffer.url).at(-1) });
  buffer.container = container;
}

function containerFor(buffer: WebBuffer, url: string, unruled: string | undefined): string | undefined {
  const { home, overruled } = choices.get(buffer) ?? {};
  const ruled = ruledContainers(url).at(-1);
  if (ruled === undefined) return unruled;
  return ruled === overruled ? home : containerNamed(ruled);
}

/** Links and redirects stay in their container unless a rule names another, so that signing in elsewhere works. */
function followLink(request: WebRequest, buffer: WebBuffer): WebRequest | undefined {
  if (!request.isNavigation || request.method !== "GET") return request;
  const present = containerInUse(buffer);
  const count = moves.get(buffer) ?? 0;
  if (containerFor(buffer, request.url, present) === present || count >= mostMoves) return request;
  moves.set(buffer, count + 1);
  buffer.load(request.url).catch(reportError);
  return undefined;
}

/** Intercepting costs time, so it is done only while a rule names a container. */
async function watchLinks(): Promise<void> {
  if (ruledContainers().length > 0) {
    intercepting ??= interceptRequests({ types: ["Document"], lasting: true, handle: followLink });
    return void (await intercepting);
  }
  const stopping = intercepting;
  intercepting = undefined;
  await (await stopping)?.();
}

const hostOf = (url: string): string | undefined => URL.parse(url)?.host;

hooks.bufferCreated.on("containers", (buffer) => {
  if (!isWebBuffer(buffer)) return;
  const opener = isWebBuffer(buffer.opener) ? buffer.opener : undefined;
  if (buffer.container !== opener?.container) return choose(buffer, buffer.container);
  const inherited = (opener && choices.get(opener)) ?? {};
  const workspace = listWindows().length > 0 ? currentWindow().workspace.container : undefined;
  const choice = inherited.own ? inherited : { home: workspace ?? inherited.home };
  choices.set(buffer, choice);
  // More of the opener's site is for the same account.
  if (!opener || hostOf(opener.url) !== hostOf(buffer.url)) buffer.container = choice.home;
});

webHooks.beforeLoad.on("containers", async (url, buffer) => {
  const stays = hostOf(url) === hostOf(buffer.url);
  buffer.container = containerFor(buffer, url, stays ? buffer.container : choices.get(buffer)?.home);
  await watchLinks();
  return url;
});

webHooks.navigated.on("containers", (buffer) => moves.delete(buffer));

// The user may come from editing the rules.
hooks.bufferShown.on("containers", (buffer) => isWebBuffer(buffer) && buffer.frame && watchLinks());

// A window that keeps its opener must share its cookies.
webHooks.popupOpened.on("containers", (buffer, opener) => {
  const present = containerInUse(opener);
  buffer.container = containerFor(buffer, buffer.url, present);
  return buffer.container === present;
});

const name = z.string().optional();

defineBufferState({
  name: "containers",
  schema: z.object({ container: name, home: name, own: z.boolean().optional(), overruled: name }),
  save: (buffer) => (isWebBuffer(buffer) ? { ...choices.get(buffer), container: containerInUse(buffer) } : undefined),
  restore: (buffer, { container, ...choice }) => {
    if (!isWebBuffer(buffer)) return;
    choices.set(buffer, choice);
    buffer.container = container;
  },
});
