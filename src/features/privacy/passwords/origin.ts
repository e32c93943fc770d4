/** Whether a login that is stored for `site` belongs to an origin. A site without a scheme means HTTPS, with or without www. */
export function siteMatches(site: string, origin: string): boolean {
  const page = URL.parse(origin);
  if (!page || !/^https?:$/.test(page.protocol)) return false;
  if (site.includes("://")) return URL.parse(site)?.origin === page.origin;
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(page.hostname);
  const stored = URL.parse(`${page.protocol}//${site}`);
  if (!stored || stored.username || (page.protocol !== "https:" && !isLoopback)) return false;
  return stored.host === page.host || `www.${stored.host}` === page.host;
}

/** The site that an entry's name stands for, as in `web/example.org/ada`. Later parts are user names, whatever they look like. */
export function siteInName(name: string): string | undefined {
  return name.split("/").find((part) => /^(localhost|[\p{L}\d-]+(\.[\p{L}\d-]+)+)(:\d+)?$/u.test(part));
}
