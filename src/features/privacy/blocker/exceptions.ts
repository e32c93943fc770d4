import { profileFile, reportError, UserError, type WebBuffer } from "keel/core";
import { getDomain } from "tldts";
import { isWithin } from "./protocol";

const file = profileFile("blocker-exceptions.txt");
const header = "# blocker-mode blocks nothing on the pages of these domains, one on each line.\n";
/** What was toggled in nosave buffers, by domain. */
const unsaved = new Map<string, boolean>();

function domainOf(line: string): string | undefined {
  const name = line.replace(/#.*/, "").trim();
  return URL.parse(name.includes("://") ? name : `http://${name}`)?.hostname;
}

function savedLines(): string[] {
  try {
    return file.read()?.split("\n") ?? [];
  } catch (error) {
    reportError(error);
    return [];
  }
}

/** The domains on whose pages nothing is blocked. */
export function exceptionsOf(buffer: WebBuffer): string[] {
  const listed = [...buffer.setting("blockerExceptions"), ...savedLines()].flatMap((line) => domainOf(line) ?? []);
  return buffer.nosave ? [...listed, ...unsaved.keys()].filter((domain) => unsaved.get(domain) ?? true) : listed;
}

/** Makes the buffer's site an exception, or no longer one. */
export function toggleException(buffer: WebBuffer): { site: string; excepted: boolean } {
  const { hostname } = new URL(buffer.url);
  if (!hostname) throw new UserError("This page belongs to no site");
  const covering = exceptionsOf(buffer).filter((domain) => isWithin(buffer.url, [domain]));
  const excepted = covering.length === 0;
  const site = covering[0] ?? getDomain(hostname, { allowPrivateDomains: true }) ?? hostname;
  if (buffer.nosave) {
    for (const domain of [site, ...covering]) unsaved.set(domain, excepted);
    return { site, excepted };
  }
  if (buffer.setting("blockerExceptions").some((name) => covering.includes(domainOf(name) ?? "")))
    throw new UserError(`${site} is in the setting blockerExceptions; take it out there`);
  const lines = (file.read() ?? header).trimEnd().split("\n");
  const kept = lines.filter((line) => !covering.includes(domainOf(line) ?? ""));
  file.write(`${(excepted ? [...kept, site] : kept).join("\n")}\n`);
  return { site, excepted };
}
