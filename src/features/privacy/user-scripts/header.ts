import { errorMessage, UserError } from "keel/core";
import { includePattern, matchPattern } from "./patterns";
import type { RunAt, Scope } from "./protocol";

export interface Header extends Scope {
  /** Every key's values, as written. */
  readonly fields: Readonly<Record<string, string[]>>;
  /** The lines that were left out, as Keel cannot follow them. */
  readonly problems: readonly LineError[];
  readonly runAt: RunAt;
  readonly grants: readonly string[];
  readonly resources: readonly (readonly [name: string, source: string])[];
}

export class LineError extends UserError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

const times: readonly RunAt[] = ["document-start", "document-body", "document-end", "document-idle"];
const patternReaders = {
  match: matchPattern,
  include: includePattern,
  "exclude-match": matchPattern,
  exclude: includePattern,
};
const needValues = [...Object.keys(patternReaders), "run-at", "require", "resource", "grant", "connect"];

function check(key: string, value: string): void {
  if (!value && needValues.includes(key)) throw new UserError(`@${key} needs a value`);
  if (Object.hasOwn(patternReaders, key)) patternReaders[key as keyof typeof patternReaders](value);
  if (key === "run-at" && !times.includes(value as RunAt))
    throw new UserError(`@run-at takes ${times.join(", ")}; not "${value}"`);
  if (key === "resource" && !/\s/.test(value)) throw new UserError("@resource needs a name and a URL");
}

/**
 * Reads the block from `==UserScript==` or `==UserStyle==` to its end. A bad line is left out, and a script that loses
 * all its patterns so runs nowhere.
 */
export function parseHeader(text: string, block: "UserScript" | "UserStyle" = "UserScript"): Header {
  const lines = text.split("\n");
  const marker = (name: string): number => lines.findIndex((line) => new RegExp(`^[\\s/*]*==${name}==`).test(line));
  const [start, end] = [marker(block), marker(`/${block}`)];
  if (start < 0) throw new LineError(1, `There is no ==${block}== header`);
  if (end < start) throw new LineError(start + 1, `The header has no ==/${block}== line`);
  const fields: Record<string, string[]> = Object.create(null);
  const problems: LineError[] = [];
  let hasPatterns = false;
  for (let index = start + 1; index < end; index++) {
    const [, key, value = ""] = /^[\s/*]*@(\S+)\s*(.*)/s.exec(lines[index]?.trimEnd() ?? "") ?? [];
    if (!key) continue;
    hasPatterns ||= key === "match" || key === "include";
    try {
      check(key, value);
      fields[key] = [...(fields[key] ?? []), value];
    } catch (error) {
      problems.push(new LineError(index + 1, `${errorMessage(error)}; the line is left out`));
    }
  }
  const patterns = (...keys: (keyof typeof patternReaders)[]): string[] =>
    keys.flatMap((key) => fields[key]?.map(patternReaders[key]) ?? []);
  const include = patterns("match", "include");
  return {
    fields,
    problems,
    include: hasPatterns ? include : [matchPattern("<all_urls>")],
    exclude: patterns("exclude-match", "exclude"),
    noFrames: "noframes" in fields,
    runAt: (fields["run-at"]?.at(-1) as RunAt | undefined) ?? "document-end",
    // `GM.xmlHttpRequest` and `GM_xmlhttpRequest` are one permission.
    grants: (fields.grant ?? []).map((name) => name.replace(/^GM[._]/, "").toLowerCase()),
    resources: (fields.resource ?? []).map((value) => [value.replace(/\s.*/s, ""), value.replace(/^\S+\s+/, "")]),
  };
}
