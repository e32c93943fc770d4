import { type Buffer, currentBuffer, errorMessage, flash, promptOne, showBuffer, UserError, warn } from "keel/core";
import { type Match, type Searcher, searcherFor } from "./searcher";

/** The last search that was accepted, and for each buffer its matches and the current one. */
let lastText = "";
/** The match that was last shown, and the one at which a search was left with Escape. */
let shown: Match | undefined;
let left: Match | undefined;
export const trails = new WeakMap<Buffer, { text: string; matches: Match[]; at: number }>();

async function show(match: Match): Promise<void> {
  if (match.buffer !== currentBuffer()) showBuffer(match.buffer);
  shown = match;
  await match.reveal();
}

async function goTo(match: Match): Promise<void> {
  await show(match).then(match.select);
}

/** Of several buffers, one that cannot be searched is left out. */
async function searchersFor(buffers: readonly Buffer[]): Promise<Searcher[]> {
  const open = (buffer: Buffer): Promise<Searcher | undefined> =>
    searcherFor(buffer).catch((error) => {
      if (buffers.length === 1) throw error;
      warn(`${buffer.title}: ${errorMessage(error)}`);
      return undefined;
    });
  return (await Promise.all(buffers.map(open))).filter((searcher) => searcher !== undefined);
}

function ask(find: (text: string) => Promise<Match[]>, several: boolean): Promise<Match> {
  const buffer = { name: "Buffer", text: ({ buffer }: Match) => buffer.title, searched: false };
  return promptOne<Match>({
    label: "Search",
    history: "Search",
    sources: [
      {
        name: "Matches",
        search: find,
        columns: [{ name: "Text", text: ({ context }) => context, width: 3 }, ...(several ? [buffer] : [])],
        previews: [{ name: "Show", run: ([match]) => match && show(match) }],
        autoPreview: true,
      },
    ],
    // Enabled last, so that its Escape comes before vi-insert-mode's.
    onOpen: (open) => void open.enableMode("search-prompt-buffer-mode"),
  });
}

/** Searches for `given`, or as the user types. Resolves to the matches' texts. */
export async function search(buffers: readonly Buffer[], given?: string): Promise<string[]> {
  const origin = currentBuffer();
  const searchers = await searchersFor(buffers);
  let latest = { text: "", matches: Promise.resolve<Match[]>([]) };
  const find = (text: string): Promise<Match[]> => {
    latest = { text, matches: Promise.all(searchers.map((one) => one.find(text))).then((lists) => lists.flat()) };
    return latest.matches;
  };
  for (const buffer of buffers) trails.delete(buffer);
  try {
    const chosen = given === undefined ? await ask(find, buffers.length > 1) : (await find(given))[0];
    if (!chosen) throw new UserError(`Not found: ${given}`);
    const all = await latest.matches;
    lastText = latest.text;
    for (const [buffer, matches] of Map.groupBy(all, (match) => match.buffer))
      trails.set(buffer, { text: lastText, matches, at: matches.indexOf(chosen) });
    if (given === undefined) left = undefined;
    await goTo(chosen);
    return all.map(({ context }) => context);
  } catch (error) {
    if (!origin.deleted && origin !== currentBuffer()) showBuffer(origin);
    // Escape leaves other browsers' searches where they are; in Emacs and vi, cancelling goes back.
    const stays = origin.keyscheme === "cua";
    if (stays && latest.text && given === undefined) [lastText, left] = [latest.text, shown];
    await Promise.all(searchers.map((one) => one.clear(!stays)));
    throw error;
  }
}

export async function searchAgain(steps: number, mayAsk = false): Promise<void> {
  const buffer = currentBuffer();
  if (!lastText && mayAsk) return void (await search([buffer]));
  if (!lastText) throw new UserError("Nothing has been searched for yet");
  const fresh = trails.get(buffer)?.text !== lastText;
  if (fresh) await search([buffer], lastText);
  const trail = trails.get(buffer);
  if (!trail) return;
  const { length } = trail.matches;
  const passed = fresh && left?.buffer === buffer ? trail.matches.findIndex(({ place }) => place === left?.place) : -1;
  left = undefined;
  const from = passed >= 0 ? passed : trail.at - Number(fresh && steps > 0);
  trail.at = (((from + steps) % length) + length) % length;
  await goTo(trail.matches[trail.at] as Match);
  flash(`${trail.text}: ${trail.at + 1} of ${length}`);
}
