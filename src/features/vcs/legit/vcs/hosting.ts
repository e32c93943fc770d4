import { VcsError } from "./types";

export interface Place {
  readonly revision: string;
  /** Whether `revision` is a commit's id, and not a branch. */
  readonly detached: boolean;
  readonly path: string;
  readonly lines: readonly [first: number, last: number];
}

/** The web address of a remote, without any credentials that its URL holds. */
function homePage(remote: string): URL {
  const url = URL.parse(remote.includes("://") ? remote : remote.replace(/^([^/:]+):\/?/, "ssh://$1/"));
  if (!url?.hostname) throw new VcsError(`The remote ${remote} is not on a website`);
  const origin = url.protocol.startsWith("http") ? url.origin : `https://${url.hostname}`;
  return new URL(origin + url.pathname.replace(/(\.git)?\/?$/, ""));
}

/** Where the site that hosts a remote shows some lines of a file. An unknown site is taken to be like GitHub. */
export function hostedUrl(remote: string, { revision, detached, path, lines: [first, last] }: Place): string {
  const { href, hostname } = homePage(remote);
  const [ref, file] = [revision, path].map((name) => name.split("/").map(encodeURIComponent).join("/"));
  const range = (between: string): string => (last > first ? `${first}${between}${last}` : `${first}`);
  if (/gitlab/.test(hostname)) return `${href}/-/blob/${ref}/${file}#L${range("-")}`;
  if (/bitbucket/.test(hostname)) return `${href}/src/${ref}/${file}#lines-${range(":")}`;
  if (/sr\.ht$/.test(hostname)) return `${href}/tree/${ref}/item/${file}#L${range("-")}`;
  if (/codeberg|gitea|forgejo/.test(hostname)) {
    return `${href}/src/${detached ? "commit" : "branch"}/${ref}/${file}#L${range("-L")}`;
  }
  return `${href}/blob/${ref}/${file}#L${range("-L")}`;
}
