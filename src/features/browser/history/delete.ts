import { background, isWebBuffer, listBuffers, UserError } from "keel/core";
import { promptHistory } from "../../workbench/prompt/index";
import { forgetClosedBuffers, saveSession } from "../../workbench/session/index";
import { guessUrls, listSearchEngines } from "../navigation/index";
import { historyHooks } from "./hooks";
import { deletePages, wipeDeleted } from "./pages";
import { placeOf } from "./place";
import { database } from "./schema";
import { storedTree } from "./tree";

/** Deletes every visit to these URLs. What was visited from them moves up in the tree. */
export async function deleteUrls(urls: readonly string[]): Promise<void> {
  const places = listBuffers()
    .filter(isWebBuffer)
    .map(placeOf)
    .filter(({ tree }) => tree === storedTree);
  await Promise.all(places.map(({ recorded }) => recorded));
  database().transaction(() => {
    deletePages(urls);
    for (const { id } of storedTree.withUrls(urls)) {
      const parent = storedTree.remove(id);
      for (const place of places) place.lose(id, parent);
    }
  })();
  const deleted = new Set(urls);
  const engines = listSearchEngines();
  const typed = promptHistory("urls");
  for (const input of typed.list())
    if (guessUrls(input, engines).some(({ url }) => deleted.has(url))) typed.remove(input);
  forgetClosedBuffers(urls);
  saveSession();
  await historyHooks.deleted.run(urls);
  await background(wipeDeleted());
}

/** The stored URLs that contain the text. */
export function urlsWith(text: string): string[] {
  return database()
    .query<{ url: string }, [string]>(
      "SELECT url FROM history_pages WHERE instr(url, ?1) UNION SELECT url FROM history_nodes WHERE instr(url, ?1)",
    )
    .all(text)
    .map(({ url }) => url);
}

/** The stored URLs of a host and of its subdomains. `site` is a host name or a URL. */
export function urlsOfSite(site: string): string[] {
  const host = URL.parse(site.includes("://") ? site.trim() : `http://${site.trim()}`)?.hostname;
  if (!host) throw new UserError(`Not a site: ${site}`);
  const hostOf = (url: string): string | undefined => URL.parse(url.replace(/^(view-source|blob):/, ""))?.hostname;
  return urlsWith(host).filter((url) => `.${hostOf(url)}`.endsWith(`.${host}`));
}
