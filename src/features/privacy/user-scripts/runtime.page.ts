// Starts one user script in one document, with the calls that it was granted.

import { addElement, addStyle, watchUrl, when } from "./document.page";
import { lend } from "./lend.page";
import { applies, channel, immediate, type Notice, plainName, type Setup, type WebAnswer } from "./protocol";
import { type DownloadDetails, download, type RequestDetails, request } from "./request.page";

type Calls = Record<string, (...args: never[]) => unknown>;
type Ask = <Result = unknown>(name: string, data?: unknown) => Promise<Result>;
type Body = (api: object) => () => Promise<unknown>;
type Listener = (key: string, old: unknown, value: unknown, remote: boolean) => void;

function openChannel(hear: (notice: Notice) => void): Ask {
  const waiting = new Map<number, PromiseWithResolvers<unknown>>();
  let last = 0;
  Reflect.set(globalThis, channel.receive, (notice: Notice) => {
    if (!("reply" in notice)) return hear(notice);
    if (notice.error === undefined) waiting.get(notice.reply)?.resolve(notice.value);
    else waiting.get(notice.reply)?.reject(new Error(notice.error));
    waiting.delete(notice.reply);
  });
  return (name, data = null) => {
    const answer = Promise.withResolvers<unknown>();
    waiting.set(++last, answer);
    Reflect.get(globalThis, channel.send)(JSON.stringify([last, name, data]));
    return answer.promise as Promise<never>;
  };
}

function bridgedCalls(setup: Setup): { calls: Calls; ask: Ask } {
  const values = new Map(setup.values);
  const listeners = new Map<number, [key: string, listener: Listener]>();
  const menu = new Map<string, () => void>();
  const written = new Set<string>();
  const parse = (json: string | undefined): unknown => json && JSON.parse(json);
  let lastListener = 0;

  function change(key: string, json: string | undefined, remote: boolean): void {
    const old = values.get(key);
    if (!remote) written.add(key);
    if (json === undefined) values.delete(key);
    else values.set(key, json);
    if (old === json) return;
    for (const [name, listener] of listeners.values()) if (name === key) listener(key, parse(old), parse(json), remote);
  }

  const ask = openChannel((notice) => {
    if ("menu" in notice) menu.get(notice.menu)?.();
    else if ("key" in notice) change(notice.key, notice.json, true);
  });
  void ask("started");
  // A value that was stored as this document started did not come with the script.
  if (setup.grants.includes("getvalue")) {
    void ask<Setup["values"]>("values").then((fresh) => {
      for (const [key, json] of fresh) if (!written.has(key)) change(key, json, true);
    });
  }

  const calls = {
    getValue: (key: string, fallback: unknown) => (values.has(String(key)) ? parse(values.get(String(key))) : fallback),
    listValues: () => [...values.keys()],
    setValue(key: string, value: unknown) {
      const json = JSON.stringify(value) ?? "null";
      change(String(key), json, false);
      return ask("setValue", [String(key), json]);
    },
    deleteValue(key: string) {
      change(String(key), undefined, false);
      return ask("deleteValue", String(key));
    },
    addValueChangeListener: (key: string, listener: Listener) =>
      listeners.set(++lastListener, [key, listener]) && lastListener,
    removeValueChangeListener: (id: number) => void listeners.delete(id),
    registerMenuCommand(caption: string, run: () => void) {
      menu.set(String(caption), run);
      void ask("addMenu", String(caption));
      return String(caption);
    },
    unregisterMenuCommand: (caption: string) => ask("removeMenu", String(caption)),
    setClipboard: (text: unknown) => ask("setClipboard", String(text)),
    notification: (what: string | { text: string }) =>
      ask("notification", String(typeof what === "object" ? what.text : what)),
    openInTab(url: string, how: boolean | { active?: boolean } = false) {
      const background = typeof how === "object" ? how.active === false : !!how;
      return ask("openInTab", { url: new URL(url, location.href).href, background });
    },
    xmlHttpRequest: (details: RequestDetails) => request((call) => ask<WebAnswer>("request", call), details),
    download: (what: DownloadDetails | string, name?: string) =>
      download((call) => ask("download", call), typeof what === "string" ? { url: what, name } : what),
  };
  return { calls, ask };
}

function start(setup: Setup, body: Body): void {
  // While a script is replaced, a document may get both the old and the new.
  if (!applies(setup, location.href, window === top) || Object.hasOwn(globalThis, channel.receive)) return;
  const bridge = setup.isolated ? bridgedCalls(setup) : undefined;
  const calls: Calls = {
    ...bridge?.calls,
    addStyle,
    addElement,
    log: console.log,
    getResourceText: (name: string) => setup.resources[name]?.text,
    getResourceUrl: (name: string) => setup.resources[name]?.url,
  };
  const granted = Object.entries(calls).filter(([name]) => setup.grants.includes(name.toLowerCase()));
  const fail = (error: unknown): void => {
    console.error(error);
    void bridge?.ask("failed", String(error));
  };
  const runHere = (): void => {
    const GM: Record<string, unknown> = { info: setup.info };
    const api: Record<string, unknown> = { GM, GM_info: setup.info, unsafeWindow: window };
    for (const [name, call] of granted) {
      api[plainName(name)] = call;
      GM[name] = immediate.includes(name) ? call : async (...args: never[]) => call(...args);
    }
    if (setup.grants.includes("window.onurlchange")) watchUrl(window as object);
    when(setup.runAt, () => void body(api).call(window).catch(fail));
  };
  if (setup.lends) lend(setup, Object.fromEntries(granted), fail, runHere);
  else runHere();
}

export default function runtime(): object {
  return { start };
}
