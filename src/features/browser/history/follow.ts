// Keeps the tree in step with what buffers load, and sends buffers to nodes.
// Chromium's events do not tell a new entry from a replaced or a revisited one, but its list of entries does.

import {
  type Frame,
  fromFrameUrl,
  ignore,
  isWebBuffer,
  listBuffers,
  type Navigation,
  type Protocol,
  schemeOf,
  type WebBuffer,
} from "keel/core";
import { saveSession } from "../../workbench/session/index";
import { historyHooks } from "./hooks";
import { countVisit, setPageTitle, uncountVisit } from "./pages";
import { placeOf } from "./place";
import type { HistoryNode } from "./tree";

type Entry = Protocol.Page.NavigationEntry;

/** What is known of one frame's entries. */
interface Trail {
  readonly nodes: Map<number, { node: number; url: string }>;
  /** The entry of the last navigation, and the URL that it added a visit to. */
  last?: { entry: number | undefined; index: number; counted: string | undefined };
  navigations: number;
  /** The URL of the last navigation, and the title that the page there last had. */
  page?: { url: string; title: string };
  titleTimer?: Timer;
}

interface Landing {
  readonly entry: Entry;
  readonly entries: readonly Entry[];
}

const trails = new WeakMap<Frame, Trail>();

function trailOf(frame: Frame): Trail {
  const trail = trails.get(frame) ?? { nodes: new Map(), navigations: 0 };
  trails.set(frame, trail);
  return trail;
}

function withoutCredentials(url: string): string {
  return url.replace(/^(https?:\/\/)[^/?#]*@/, "$1");
}

/** Chromium's entry for a navigation; `replaced` if a later navigation has taken its place already. */
async function findLanding(frame: Frame, url: string): Promise<Landing | "replaced" | undefined> {
  const trail = trailOf(frame);
  const number = ++trail.navigations;
  const isIt = (entry: Entry): boolean => withoutCredentials(fromFrameUrl(entry.url, schemeOf(url))) === url;
  // The page announces a navigation a moment before Chromium lists it.
  for (let wait = 1; wait <= 128 && !frame.closed; wait *= 2) {
    const { entries = [], currentIndex = 0 } = (await frame.history().catch(ignore)) ?? {};
    const overtaken = trail.navigations > number;
    const entry = entries.slice(overtaken ? 0 : currentIndex, currentIndex + 1).findLast(isIt);
    if (entry) return { entry, entries };
    if (overtaken && entries.length > 0) return "replaced";
    await Bun.sleep(wait);
  }
  return undefined;
}

function record(buffer: WebBuffer, trail: Trail, { url, failed }: Navigation, landing: Landing | undefined): void {
  const place = placeOf(buffer);
  const { last } = trail;
  const known = landing && trail.nodes.get(landing.entry.id);
  const index = landing ? landing.entries.indexOf(landing.entry) : -1;
  const sameEntry = landing && last?.entry === landing.entry.id;
  const lastIsGone = last?.entry !== undefined && landing?.entries.every(({ id }) => id !== last.entry);
  const replaced = sameEntry ? known?.url !== url : lastIsGone && !known && index <= (last?.index ?? 0);
  // A node that was asked for is reached even if its URL now leads elsewhere, or back could never get past it.
  const heading = place.headings.find((node) => node.url === url) ?? (known ? undefined : place.headings.at(-1));
  const revisited = heading ?? (known?.url === url ? place.tree.node(known.node) : undefined);
  let counted = sameEntry ? last?.counted : undefined;

  if (revisited) {
    place.moveTo(revisited);
    place.headings = heading ? place.headings.slice(place.headings.indexOf(heading) + 1) : place.headings;
  } else {
    const isReload = !place.below && place.tree.node(place.id)?.url === url;
    if (replaced && !isReload) {
      const isHere = (other: WebBuffer): boolean =>
        placeOf(other).tree === place.tree && placeOf(other).id === place.id;
      const others = listBuffers().filter(isWebBuffer);
      place.replace(url, others.filter(isHere).length > 1);
      if (last?.counted && uncountVisit(last.counted)) historyHooks.deleted.emit([last.counted]);
    } else {
      place.visit(url, buffer.setting("backtrackToHubs"));
    }
    const isStored = !buffer.nosave && !failed && !/^(app|about|data|blob):/.test(url);
    counted = isStored && !isReload ? url : undefined;
    if (counted) historyHooks.visited.emit(countVisit(url), buffer);
  }
  if (landing && place.id) trail.nodes.set(landing.entry.id, { node: place.id, url });
  trail.last = { entry: landing?.entry.id, index, counted };
}

/** Runs a step after those of the buffer's earlier navigations. */
function inTurn(buffer: WebBuffer, step: () => unknown): Promise<unknown> {
  const place = placeOf(buffer);
  const done = place.recorded.then(step);
  place.recorded = done.catch(ignore);
  return done;
}

function storeTitle(buffer: WebBuffer, { url, title }: { url: string; title: string }): void {
  const { tree, id } = placeOf(buffer);
  const node = tree.node(id);
  if (!title || node?.url !== url) return;
  if (node.title !== title) tree.update({ ...node, title });
  if (!buffer.nosave) setPageTitle(url, title);
}

export function followNavigation(buffer: WebBuffer, frame: Frame, navigation: Navigation): Promise<unknown> {
  const url = withoutCredentials(navigation.url);
  const trail = trailOf(frame);
  const left = trail.page;
  const page = { url, title: buffer.pageTitle };
  trail.page = page;
  clearTimeout(trail.titleTimer);
  trail.titleTimer = undefined;
  const found = findLanding(frame, url);
  return inTurn(buffer, async () => {
    const landing = await found;
    if (left) storeTitle(buffer, left);
    if (landing !== "replaced") record(buffer, trail, { ...navigation, url }, landing);
    storeTitle(buffer, page);
    saveSession();
  });
}

/** Stores a page's first title at once, and later ones now and then: some pages change theirs every second. */
export function followTitle(buffer: WebBuffer, frame: Frame): Promise<unknown> | undefined {
  const trail = trailOf(frame);
  const { page } = trail;
  if (!page || buffer.failed) return undefined;
  page.title = buffer.pageTitle;
  const store = (): Promise<unknown> => inTurn(buffer, () => storeTitle(buffer, page));
  if (trail.titleTimer) return undefined;
  const stored = page.title;
  trail.titleTimer = setTimeout(() => {
    trail.titleTimer = undefined;
    if (page.title !== stored) store().catch(ignore);
  }, 3000).unref();
  return store();
}

/** Sends a buffer to a node: by Chromium's own entry if it has one, which brings back scroll position and forms. */
export async function goToNode(buffer: WebBuffer, node: HistoryNode): Promise<void> {
  const place = placeOf(buffer);
  const { frame } = buffer;
  place.aimAt(node);
  place.headings.push(node);
  try {
    const isUsable = frame && !frame.unresponsive;
    const list = isUsable ? await frame.history().catch(ignore) : undefined;
    const entry = frame && list?.entries.findLast(({ id }) => trailOf(frame).nodes.get(id)?.node === node.id);
    if (place.headings.at(-1) !== node) return;
    await (entry && buffer.frame === frame ? buffer.goToEntry(entry.id) : buffer.load(node.url));
  } finally {
    await place.recorded;
    // It was not reached: the user chose to stay, or asked for something else.
    if (place.headings.at(-1) === node) place.headings = [];
  }
}
