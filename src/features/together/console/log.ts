// What pages have said. Chromium sends this whether or not anyone listens, so it is kept as it comes and read later.

import { type CDPSession, type Frame, Hook, lastWordsMark, type Protocol, type WebBuffer } from "keel/core";

export type Said =
  | { readonly call: Protocol.Runtime.ConsoleAPICalledEvent }
  | { readonly thrown: Protocol.Runtime.ExceptionDetails }
  | { readonly entry: Protocol.Log.LogEntry };

export type Entry = Said & { readonly cdp: CDPSession };

const mostEntries = 1000;
const longestText = 10_000;

const logs = new WeakMap<WebBuffer, Entry[]>();

export const logged = new Hook<[page: WebBuffer, entry: Entry | undefined]>("A page's log grew, or was emptied.");

export const logOf = (page: WebBuffer): readonly Entry[] => logs.get(page) ?? [];

export function clearLog(page: WebBuffer): void {
  logs.delete(page);
  logged.emit(page, undefined);
}

/** A slice would keep the whole of a huge string alive. */
const cut = (text: string): string =>
  text.length > longestText ? `${[...text.slice(0, longestText)].join("")}…` : text;

function shorten(object: Protocol.Runtime.RemoteObject | undefined): void {
  if (typeof object?.value === "string") object.value = cut(object.value);
  if (object?.description) object.description = cut(object.description);
}

export function keepLog(frame: Frame, page: WebBuffer): Promise<unknown> {
  clearLog(page);
  return frame.eachSession((cdp) => {
    const add = (said: Said): void => {
      const log = logs.get(page) ?? [];
      const entry = { ...said, cdp };
      if (log.push(entry) > mostEntries) log.shift();
      logs.set(page, log);
      logged.emit(page, entry);
    };
    cdp.on("Runtime.consoleAPICalled", (call) => {
      if (String(call.args[0]?.value).startsWith(lastWordsMark)) return;
      call.args.forEach(shorten);
      add({ call });
    });
    cdp.on("Runtime.exceptionThrown", ({ exceptionDetails: thrown }) => {
      shorten(thrown.exception);
      add({ thrown });
    });
    cdp.on("Log.entryAdded", ({ entry }) => add({ entry: { ...entry, text: cut(entry.text) } }));
    if (cdp === frame.cdp) cdp.on("Runtime.executionContextsCleared", () => clearLog(page));
  });
}
