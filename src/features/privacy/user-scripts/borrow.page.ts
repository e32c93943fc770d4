// Runs a script in the page's world, with calls that its own world makes (lend.page.ts).
//
// The page may replace any built-in, or add to any prototype. So whatever holds a call or the port meets only syntax,
// objects with no prototype, and the functions that were taken from the fresh iframe. That rules out methods of arrays
// and promises, spreading an array, `for…of`, and destructuring by position.

import { addElement, addStyle, watchUrl } from "./document.page";
import type { Borrowing, Lending } from "./protocol";

type Call = (...args: unknown[]) => unknown;
type Table<T = unknown> = Record<PropertyKey, T>;

declare const id: string;
declare const body: (api: object, globals: object) => () => Promise<unknown>;

const table = <T>(): Table<T> => ({ __proto__: null }) as unknown as Table<T>;

/** A window whose new properties are the script's own, so that the page neither sees them nor loses its own. */
function ownWindow({ Proxy: View, Object: { hasOwn }, Reflect: { apply } }: typeof globalThis, globals: Table): object {
  const real = window as unknown as Table;
  const view: object = new View(globals, {
    __proto__: null,
    has: (_: Table, key: PropertyKey) => key in globals || key in real,
    get(_: Table, key: PropertyKey) {
      const value = key in globals ? globals[key] : real[key];
      if (value === real && !(key in globals)) return view;
      const isMethod = typeof value === "function" && !(key in globals) && !hasOwn(value, "prototype");
      return isMethod && key !== "Proxy" ? (...args: unknown[]) => apply(value as Call, real, args) : value;
    },
    set(_: Table, key: PropertyKey, value: unknown) {
      const isWindows =
        typeof key === "string" &&
        key in real &&
        (key === "location" || key === "name" || `${key[0]}${key[1]}` === "on");
      (isWindows && !(key in globals) ? real : globals)[key] = value;
      return true;
    },
  } as ProxyHandler<Table>);
  globals.window = globals.self = globals.globalThis = view;
  if (real.top === real) globals.top = globals.parent = view;
  return view;
}

function borrow(fresh: typeof globalThis, port: Node): void {
  const { apply, getOwnPropertyDescriptor } = fresh.Reflect;
  const { keys, setPrototypeOf, getPrototypeOf, defineProperty, hasOwn, freeze } = fresh.Object;
  const { parse, stringify } = fresh.JSON;
  const { addEventListener, dispatchEvent } = fresh.EventTarget.prototype;
  const { createEvent } = fresh.Document.prototype;
  const { initCustomEvent } = fresh.CustomEvent.prototype;
  const detailOf = getOwnPropertyDescriptor(fresh.CustomEvent.prototype, "detail")?.get as () => Lending;
  const { call, apply: applyMethod, bind, toString: source } = fresh.Function.prototype;
  const callable = freeze({ __proto__: null, call, apply: applyMethod, bind, toString: source });
  const plain = getPrototypeOf({});
  const globals = table();
  const view = ownWindow(fresh, globals);
  const api = table();
  const callbacks = table<Call>();
  const waiting = table<(failed: boolean, value: unknown) => void>();
  let returned: Extract<Lending, { kind: "return" }> | undefined;
  let last = 0;

  function send(type: string, detail?: Borrowing): void {
    const event = apply(createEvent, document, ["CustomEvent"]);
    apply(initCustomEvent, event, [type, false, false, detail]);
    apply(dispatchEvent, port, [event]);
  }

  /** Options with their functions as numbers. `finish` completes what those are called with. */
  function marshal(value: unknown, finish: (result: unknown) => unknown, nested = false): unknown {
    if (typeof value === "function") {
      callbacks[++last] = (...args) => {
        if (args.length > 0) args[0] = finish(args[0]);
        return apply(value as Call, undefined, args);
      };
      return { keelCallback: last };
    }
    if (nested || typeof value !== "object" || !value || getPrototypeOf(value) !== plain) return value;
    const copy = { ...value } as Table;
    const names = keys(copy);
    for (let at = 0; at < names.length; at++)
      copy[names[at] as string] = marshal(copy[names[at] as string], finish, true);
    return copy;
  }

  function ask(name: string, args: unknown[], finish = (result: unknown): unknown => result): unknown {
    const number = ++last;
    if (name !== "setValue") for (let at = 0; at < args.length; at++) args[at] = marshal(args[at], finish);
    const attempt = (given: unknown[]): typeof returned => {
      returned = undefined;
      send("borrowing", { call: name, args: given, id: number });
      return returned;
    };
    // What cannot be cloned, such as a proxy, does not arrive.
    const answer = attempt(args) ?? attempt(parse(stringify(args)));
    if (answer?.failed) throw answer.value;
    if (!answer?.later) return answer?.value;
    const outcome = table();
    const arrival = table();
    waiting[number] = (failed, value) => {
      outcome.failed = failed;
      outcome.value = finish(value);
      (outcome.wake as Call | undefined)?.();
    };
    // biome-ignore lint/suspicious/noThenProperty: awaiting it is the one way to a promise that needs no built-in.
    arrival.then = (wake: Call) => {
      outcome.wake = wake;
      if ("value" in outcome) wake();
    };
    const promise = (async () => {
      await arrival;
      if (outcome.failed) throw outcome.value;
      return outcome.value;
    })();
    void (async () => {
      try {
        await promise;
      } catch {
        // A script that gave handlers does not look at the promise.
      }
    })();
    return defineProperty(promise, "abort", {
      __proto__: null,
      value: () => send("borrowing", { abort: number }),
    } as PropertyDescriptor);
  }

  /** A request's details may hold what cannot pass between worlds. */
  function askRequest(name: string, args: unknown[]): unknown {
    if (typeof args[0] !== "object") return ask(name, args);
    const details = { ...args[0] } as Table;
    const own = (key: string): unknown => (hasOwn(details, key) ? details[key] : undefined);
    const context = own("context");
    const data = own("data");
    const isForm = data instanceof FormData;
    const sent = {
      ...details,
      url: `${own("url")}`,
      context: undefined,
      data: isForm || data instanceof URLSearchParams ? undefined : data,
      fields: isForm || data instanceof URLSearchParams ? { isForm, entries: [...data] } : undefined,
    };
    return ask(name, [sent], (result) => {
      const response = { ...(result as Table), context } as Table;
      if (own("responseType") !== "document" || !hasOwn(response, "responseText")) return response;
      return { ...response, response: new DOMParser().parseFromString(`${response.responseText}`, "text/html") };
    });
  }

  function start({ names, info, watchesUrl }: Extract<Lending, { kind: "start" }>): void {
    const inPage = { __proto__: null, addStyle, addElement, log: console.log } as unknown as Table<Call>;
    const GM = table();
    const granted = keys(names);
    for (let at = 0; at < granted.length; at++) {
      const name = granted[at] as string;
      const direct = (...args: unknown[]): unknown => {
        if (name in inPage) return apply(inPage[name] as Call, undefined, args);
        return name === "xmlHttpRequest" || name === "download" ? askRequest(name, args) : ask(name, args);
      };
      const awaited = async (...args: unknown[]): Promise<unknown> => await apply(direct, undefined, args);
      api[names[name]?.[0] ?? ""] = setPrototypeOf(direct, callable);
      GM[name] = names[name]?.[1] ? direct : setPrototypeOf(awaited, callable);
    }
    GM.info = api.GM_info = info;
    api.GM = GM;
    api.unsafeWindow = window;
    if (watchesUrl) watchUrl(view);
  }

  async function run(): Promise<void> {
    try {
      await apply(body(api, globals), view, []);
    } catch (error) {
      ask("failed", [`${error}`]);
    }
  }

  const hear = (event: Event): void => {
    const message: Lending = apply(detailOf, event, []);
    if (message.kind === "start") start(message);
    else if (message.kind === "run") void run();
    else if (message.kind === "return") returned = message;
    else if (message.kind === "callback") apply(callbacks[message.id] as Call, undefined, message.args);
    else {
      waiting[message.id]?.(message.failed, message.value);
      delete waiting[message.id];
    }
  };
  apply(addEventListener, port, ["lending", hear]);
  send("met");
}

// A new document has no frame but the one that the script's own world has just made.
const fresh = window[0] as unknown as typeof globalThis | undefined;
const port = fresh?.document.lastChild;
if (fresh && port?.nodeValue === id) borrow(fresh, port);
