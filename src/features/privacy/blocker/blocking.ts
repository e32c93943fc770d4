// blocker-mode at work in a frame.

import {
  bufferOfFrame,
  defineShellModule,
  echo,
  type Frame,
  hooks,
  ignore,
  onPageMessage,
  onShellMessage,
  redraw,
  reportError,
  type ShellWindow,
  setting,
  UserError,
  type WebBuffer,
  warn,
  webHooks,
  z,
} from "keel/core";
import { hide, Scriptlets, startHiding } from "./cosmetics";
import { exceptionsOf, toggleException } from "./exceptions";
import { allowsDocument, type Filters, keyOf, loadFilters, refetch, refusesPopup, type Sources } from "./lists";
import { type BlockerShell, isWithin } from "./protocol";

interface Blocking {
  readonly frame: Frame;
  readonly buffer: WebBuffer;
  readonly scriptlets: Scriptlets;
  filters?: Filters;
  exceptions: readonly string[];
  count: number;
}

const network = defineShellModule<BlockerShell>(new URL("./network.client.ts", import.meta.url), { bundled: true });
const retryMs = 3_600_000;
const active = new Map<Frame, Blocking>();
/** By their sources, as JSON. */
const loaded = new Map<string, { filters: Promise<Filters>; checked: number }>();
const shells = new WeakMap<ShellWindow, Promise<unknown>>();
let changing: Timer | undefined;

function blockings(): Blocking[] {
  for (const frame of active.keys()) if (frame.closed) active.delete(frame);
  return [...active.values()];
}

const blockingOf = ({ frame }: WebBuffer): Blocking | undefined => frame && active.get(frame);

/** Whether the user, or a list, wants nothing blocked on a page. */
function isOff({ filters, exceptions }: Blocking, page: string): boolean {
  return isWithin(page, exceptions) || (!!filters && allowsDocument(filters, page));
}

function sourcesOf(read: typeof setting): Sources {
  return { lists: read("blockerLists"), rules: read("blockerRules"), resources: read("blockerResources") };
}

/** The filters as the sources are now. Old copies of lists serve while new ones are fetched. */
async function filtersOf(sources: Sources): Promise<Filters> {
  const name = JSON.stringify(sources);
  const entry = loaded.get(name) ?? { filters: loadFilters(sources), checked: 0 };
  loaded.set(name, entry);
  const known = entry.filters;
  const filters = await known.catch(ignore);
  const isDue = Date.now() - entry.checked > retryMs;
  const lacksList = entry.checked > 0 && (filters?.reports.length ?? 0) < sources.lists.length;
  if (entry.filters === known && (filters?.key !== keyOf(sources) || (isDue && lacksList)))
    entry.filters = loadFilters(sources);
  if (isDue) {
    entry.checked = Date.now();
    refetch(sources, setting("blockerUpdateDays"))
      .then((fetched) => fetched.includes(true) && refreshAll())
      .catch(reportError);
  }
  return entry.filters;
}

/** One at a time in a window, so that its frames do not each send the engine. */
function sendEngine(shell: ShellWindow, { key, bytes, allowed }: Filters): Promise<unknown> {
  const send = async (): Promise<unknown> =>
    (await network.in(shell).has(key)) || network.in(shell).load(key, bytes.toBase64(), allowed);
  const sent = Promise.resolve(shells.get(shell)).then(send, send);
  shells.set(shell, sent);
  return sent;
}

async function refresh(blocking: Blocking): Promise<void> {
  const { frame, buffer } = blocking;
  const filters = await filtersOf(sourcesOf((name) => buffer.setting(name)));
  const exceptions = exceptionsOf(buffer);
  if (filters === blocking.filters && Bun.deepEquals(exceptions, blocking.exceptions)) return;
  await Promise.all([sendEngine(frame.shell, filters), blocking.scriptlets.keepLast(0)]);
  Object.assign(blocking, { filters, exceptions });
  await watch(blocking);
  redraw();
}

async function watch(blocking: Blocking): Promise<void> {
  const { frame, buffer, filters, exceptions } = blocking;
  if (filters && active.get(frame) === blocking)
    await network.in(frame.shell).watch(frame.id, { engine: filters.key, page: buffer.url, exceptions });
}

const refreshAll = (): Promise<unknown> => Promise.all(blockings().map(refresh));

/** Readies the scriptlets for a document of the page at `page`. */
async function prepare(blocking: Blocking | undefined, url: string, page = url): Promise<void> {
  if (!blocking?.filters || active.get(blocking.frame) !== blocking) return;
  if (isOff(blocking, page)) await blocking.scriptlets.keepLast(0);
  else if (!allowsDocument(blocking.filters, url, page))
    await blocking.scriptlets.prepare(blocking.filters.engine, url);
}

export async function block(frame: Frame, buffer: WebBuffer): Promise<(() => Promise<unknown>) | undefined> {
  if (frame.partition === "scheme-app") return undefined;
  const blocking: Blocking = { frame, buffer, scriptlets: new Scriptlets(frame), exceptions: [], count: 0 };
  blockings();
  active.set(frame, blocking);
  await refresh(blocking);
  // The earliest word of a link being followed.
  const onNavigation = ({ url, frameId }: { url: string; frameId: string }): void =>
    void prepare(blocking, url, frameId === frame.targetId ? url : buffer.url).catch(reportError);
  frame.cdp.on("Page.frameRequestedNavigation", onNavigation);
  await prepare(blocking, buffer.url);
  const stopHiding = startHiding(frame);
  return () => {
    active.delete(frame);
    frame.cdp.off("Page.frameRequestedNavigation", onNavigation);
    return Promise.all([stopHiding(), blocking.scriptlets.keepLast(0), network.in(frame.shell).unwatch(frame.id)]);
  };
}

export function label(buffer: WebBuffer): string {
  const blocking = blockingOf(buffer);
  if (!blocking) return "blocker";
  if (!blocking.filters) return "blocker loading";
  return isOff(blocking, buffer.url) ? "blocker off here" : `blocker ${blocking.count}`;
}

export async function toggleSite(buffer: WebBuffer): Promise<void> {
  const { site, excepted } = toggleException(buffer);
  await refreshAll();
  echo(excepted ? `Nothing is blocked on ${site}` : `Blocking again on ${site}`);
  await buffer.load(buffer.url).catch(ignore);
}

export function activeFilters(): Promise<Filters[]> {
  return Promise.all([...loaded.values()].map(({ filters }) => filters));
}

function sourcesInUse(): Map<string, Sources> {
  const used = blockings().map(({ buffer }) => sourcesOf((name) => buffer.setting(name)));
  return new Map((used.length > 0 ? used : [sourcesOf(setting)]).map((sources) => [JSON.stringify(sources), sources]));
}

export async function update(): Promise<void> {
  const all = [...sourcesInUse().values()];
  const fetched = (await Promise.all(all.map((sources) => refetch(sources, 0)))).flat();
  loaded.clear();
  for (const sources of all)
    loaded.set(JSON.stringify(sources), { filters: loadFilters(sources), checked: Date.now() });
  const reports = (await activeFilters()).flatMap((filters) => filters.reports);
  await refreshAll();
  const missing = all.flatMap(({ lists }) => lists).filter((name) => !reports.some((report) => report.name === name));
  const failures = missing.length + fetched.filter((worked) => !worked).length;
  if (failures > 0) throw new UserError(`${failures} of the lists could not be updated; the messages say why`);
  echo(`${reports.reduce((sum, { filters }) => sum + filters, 0).toLocaleString("en")} filters are up to date`);
}

webHooks.beforeLoad.on("blocker", async (url, buffer) => {
  const blocking = blockingOf(buffer);
  if (blocking) await refresh(blocking).then(() => prepare(blocking, url));
  return url;
});

webHooks.navigated.on("blocker", (buffer, { sameDocument }) => {
  const blocking = blockingOf(buffer);
  if (blocking && !sameDocument) blocking.count = 0;
});

// After a download or a stopped load, the page is not the one that was last requested.
webHooks.loaded.on("blocker", (buffer) => {
  const blocking = blockingOf(buffer);
  return blocking && watch(blocking).catch(ignore);
});

webHooks.mayOpenPopup.on("blocker", (url, opener) => {
  const blocking = blockingOf(opener);
  if (!blocking?.filters || isOff(blocking, opener.url)) return true;
  if (!refusesPopup(blocking.filters, url, opener.url)) return true;
  blocking.count++;
  redraw();
  return false;
});

// The shell takes it that a popup is to be filtered as its opener is.
webHooks.frameCreated.on("blocker", (frame, buffer) => {
  if (shells.has(frame.shell) && !buffer.hasMode("blocker-mode"))
    network.in(frame.shell).unwatch(frame.id).catch(ignore);
});

hooks.settingChanged.on("blocker", (name) => {
  if (!name.startsWith("blocker")) return;
  // Loading the config again brings back the defaults for a moment, which must not be fetched.
  clearTimeout(changing);
  changing = setTimeout(() => {
    const used = sourcesInUse();
    for (const sources of loaded.keys()) if (!used.has(sources)) loaded.delete(sources);
    refreshAll().catch(reportError);
  }, 1000).unref();
});

function blockingIn(frame: string): Blocking | undefined {
  const buffer = bufferOfFrame(frame);
  return buffer && blockingOf(buffer);
}

onShellMessage("keel:blocked", z.object({ frame: z.string(), count: z.number() }), ({ frame, count }) => {
  const blocking = blockingIn(frame);
  if (blocking) blocking.count += count;
  redraw();
});

onShellMessage("keel:blocked-page", z.string(), (url) =>
  warn(`${URL.parse(url)?.host} is on a filter list; toggle-blocker-for-site lets it through`),
);

const requested = z.object({ frame: z.string(), url: z.string(), isPage: z.boolean() });

onShellMessage("keel:document-requested", requested, ({ frame, url, isPage }) =>
  prepare(blockingIn(frame), url, isPage ? url : bufferOfFrame(frame)?.url),
);

const names = z.array(z.string());
const featuresSchema = z.object({
  url: z.string(),
  features: z.object({ classes: names, ids: names, hrefs: names }).optional(),
});

onPageMessage("keel:blocker-features", featuresSchema, ({ url, features }, buffer, document) => {
  const blocking = blockingOf(buffer);
  if (!blocking?.filters || isOff(blocking, buffer.url) || allowsDocument(blocking.filters, url, buffer.url))
    return undefined;
  // A page from a service worker comes with no request.
  return Promise.all([
    hide(document, blocking.filters.engine, url, features),
    features || prepare(blocking, url, buffer.url),
  ]);
});
