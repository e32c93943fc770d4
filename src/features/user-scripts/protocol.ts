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
  readonly runAt: RunAt;
  /** In lower case, without `GM_` or `GM.`. */
  readonly grants: readonly string[];
  readonly info: object;
  /** As JSON, by key. */
  readonly values: readonly (readonly [string, string])[];
  readonly resources: Readonly<Record<string, { text: string; url: string }>>;
  /** Whether it has a world of its own, with a channel to Bun. */
  readonly isolated: boolean;
}

export interface WebCall {
  readonly url: string;
  readonly method: string;
  readonly headers: Record<string, string>;
  /** In base64. */
  readonly body?: string;
  readonly anonymous: boolean;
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
