import { Frame, UserError, type WebBuffer } from "keel/core";
import { getDomain } from "tldts";

/** A site is a registrable domain with all its subdomains, as those share cookies. */
export function siteToClear(url: string): string {
  if (!/^https?:/.test(url)) throw new UserError("Only a site on the web has data to delete");
  const { hostname } = new URL(url);
  return getDomain(hostname, { allowPrivateDomains: true }) ?? hostname;
}

export async function clearSite({ cdp, top }: Frame, url: string): Promise<void> {
  const site = siteToClear(url);
  const belongs = (host: string): boolean => `.${host}`.endsWith(`.${site}`);
  const { cookies } = await cdp.send("Network.getAllCookies");
  const own = cookies.filter(
    ({ domain, partitionKey }) =>
      belongs(domain) || belongs(URL.parse(partitionKey?.topLevelSite ?? "")?.hostname ?? ""),
  );
  // Chromium does not list the origins that store data, but the hosts of the cookies name most of them.
  const hosts = [site, ...own.map(({ domain }) => domain.replace(/^\./, "")).filter(belongs)];
  const origins = new Set([new URL(url).origin, ...hosts.map((host) => `https://${host}`)]);
  await Promise.all([
    ...own.map(({ name, domain, path, partitionKey }) =>
      cdp.send("Network.deleteCookies", { name, domain, path, partitionKey }),
    ),
    ...[...origins].map((origin) => cdp.send("Storage.clearDataForOrigin", { origin, storageTypes: "all" })),
    top?.evaluate("try { sessionStorage.clear() } catch {}"),
  ]);
}

export async function clearAll(buffer: WebBuffer): Promise<void> {
  // The buffer may be on one of Keel's own pages, which are in another partition than the web.
  const frame = await Frame.create((await buffer.ready()).shell, buffer.partitionFor("https://example.org/"));
  const kinds = ["cache", "cookies", "fileSystems", "indexedDB", "localStorage"];
  try {
    await frame.element("clearData", { since: 0 }, Object.fromEntries(kinds.map((kind) => [kind, true])));
  } finally {
    frame.close();
  }
}
