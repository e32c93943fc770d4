export type RunAt = "document-start" | "document-body" | "document-end" | "document-idle";

/** Where a script or a style applies. The patterns are regular expressions. */
export interface Scope {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly noFrames?: boolean;
}

export interface Style extends Scope {
  readonly css: string;
}

/** What a script's world is told as a document starts. */
export interface Setup extends Scope {
  /** Tells it from the other scripts. */
  readonly id: string;
  readonly runAt: RunAt;
  /** In lower case, without `GM_` or `GM.`. */
  readonly grants: readonly string[];
  readonly info: object;
  /** As JSON, by key. */
  readonly values: readonly (readonly [string, string])[];
  readonly resources: Readonly<Record<string, { text: string; url: string }>>;
  /** Whether it has a world of its own, with a channel to Bun. */
  readonly isolated: boolean;
  /** Whether that world only makes the calls, for the script that runs in the page's. */
  readonly lends: boolean;
}

/** The calls that give their result at once as `GM.name` too. */
export const immediate = ["xmlHttpRequest", "download", "log"];

/** The `GM_` name of a call. */
export function plainName(name: string): string {
  return `GM_${name === "xmlHttpRequest" ? "xmlhttpRequest" : name === "getResourceUrl" ? "getResourceURL" : name}`;
}

/** From a script in the page's world to its own world. A function among the arguments is a `Callback`. */
export type Borrowing =
  { readonly call: string; readonly args: unknown[]; readonly id: number } | { readonly abort: number };

export interface Callback {
  readonly keelCallback: number;
}

/** From a script's own world to the script. Each has all the fields of its kind, so that none is ever inherited. */
export type Lending =
  | {
      readonly kind: "start";
      readonly names: Record<string, [plain: string, immediate: boolean]>;
      readonly info: object;
      readonly watchesUrl: boolean;
    }
  | { readonly kind: "run" }
  | { readonly kind: "return"; readonly value: unknown; readonly later: boolean; readonly failed: boolean }
  | { readonly kind: "settle"; readonly id: number; readonly value: unknown; readonly failed: boolean }
  | { readonly kind: "callback"; readonly id: number; readonly args: unknown[] };

export interface WebCall {
  readonly url: string;
  readonly method: string;
  readonly headers: Record<string, string>;
  /** In base64. */
  readonly body?: string;
  readonly anonymous: boolean;
}

export interface DownloadCall extends WebCall {
  readonly name: string;
  /** In base64, for a `blob:` or `data:` URL, which only the page can read. */
  readonly contents?: string;
}

export interface WebAnswer {
  readonly status: number;
  readonly statusText: string;
  readonly finalUrl: string;
  readonly headers: [string, string][];
  readonly body: string;
}

/** What Bun tells a script's world. */
export type Notice =
  | { readonly reply: number; readonly value?: unknown; readonly error?: string }
  | { readonly key: string; readonly json?: string }
  | { readonly menu: string };

/** The function through which a script's world calls Bun, and the one through which it hears back. */
export const channel = { send: "keelScriptSend", receive: "keelScriptReceive" } as const;

/** The URL of a local file's page is the one that the user sees, not the one that Keel serves it from. */
export function applies({ include, exclude, noFrames }: Scope, frameUrl: string, isTop: boolean): boolean {
  const url = frameUrl.replace(/^https:\/\/file\.invalid\//, "file:///").replace(/^(\w+:\/\/)[^/?#]*@/, "$1");
  const matches = (pattern: string): boolean => new RegExp(pattern, "i").test(url);
  return /^(https?|file):/.test(url) && (isTop || !noFrames) && include.some(matches) && !exclude.some(matches);
}
