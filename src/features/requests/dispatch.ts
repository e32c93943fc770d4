import {
  echo,
  ignore,
  interceptRequests,
  Registry,
  reportError,
  type Undo,
  type UrlCondition,
  UserError,
  urlMatcher,
  type WebBuffer,
  type WebRequest,
  webHooks,
} from "keel";

export type UrlDispatcher = UrlCondition & {
  readonly name: string;
} & (
    | {
        /** A program and its arguments. The URL takes the place of `%s`, or else comes last. */
        readonly program: readonly [string, ...string[]];
      }
    | {
        /** Deals with the URL. It may return a URL to load in its place. */
        run(url: string, buffer: WebBuffer): unknown;
      }
  );

interface Entry {
  readonly name: string;
  readonly dispatcher: UrlDispatcher;
  readonly matches: (url: string) => boolean;
}

const dispatchers = new Registry<Entry>("URL dispatcher");
const gestureMs = 5000;
const isWeb = (url: string): boolean => /^https?:/.test(url);
/** The URL that a dispatcher last let a buffer load, which must not be dispatched again as its request goes out. */
const passed = new WeakMap<WebBuffer, string>();

function start([name, ...args]: readonly [string, ...string[]], url: string): void {
  const path = Bun.which(name, { PATH: process.env.PATH });
  if (!path) throw new UserError(`${name} is not installed; install it with your package manager, or give its path`);
  const filled = args.some((word) => word.includes("%s"))
    ? args.map((word) => word.split("%s").join(url))
    : [...args, url];
  const child = Bun.spawn([path, ...filled], { stdio: ["ignore", "ignore", "ignore"], detached: true });
  child.unref();
  echo(`Handed ${url.slice(0, 200)} to ${name}`);
  void child.exited.then((code) => code && reportError(new UserError(`${name} ended with status ${code}`)));
}

/** Gives the URL to load, if any. */
async function dispatch(url: string, buffer: WebBuffer): Promise<string | undefined> {
  const dispatcher = dispatchers.list().findLast(({ matches }) => matches(url))?.dispatcher;
  if (!dispatcher) return url;
  try {
    const result = "program" in dispatcher ? start(dispatcher.program, url) : await dispatcher.run(url, buffer);
    return typeof result === "string" ? new URL(result).href : undefined;
  } catch (error) {
    return void reportError(error, dispatcher.name);
  }
}

async function dispatchOnce(url: string, buffer: WebBuffer): Promise<string | undefined> {
  const target = passed.get(buffer) === url ? url : await dispatch(url, buffer);
  passed.set(buffer, target ?? "");
  return target;
}

async function dispatchRequest(request: WebRequest, buffer: WebBuffer): Promise<WebRequest | undefined> {
  const url = request.isNavigation ? await dispatchOnce(request.url, buffer) : request.url;
  if (url && !isWeb(url)) buffer.load(url).catch(reportError);
  return url && isWeb(url) ? { ...request, url } : undefined;
}

/** Hands the URLs that meet a condition to a program or a function, and does not load them. */
export function defineUrlDispatcher(dispatcher: UrlDispatcher): Undo {
  const undo = dispatchers.add({ name: dispatcher.name, dispatcher, matches: urlMatcher(dispatcher) });
  const takesWeb = !("scheme" in dispatcher) || [dispatcher.scheme].flat().some((name) => /^http/i.test(name));
  const intercepting = takesWeb ? interceptRequests({ types: ["Document"], handle: dispatchRequest }) : undefined;
  return () => {
    undo();
    void intercepting?.then((stop) => stop());
  };
}

webHooks.beforeLoad.on("URL dispatchers", (url, buffer) =>
  dispatchers.list().length === 0 ? url : dispatchOnce(new URL(url).href, buffer),
);
webHooks.navigated.on("URL dispatchers", (buffer) => passed.delete(buffer));

webHooks.externalUrl.on("URL dispatchers", async (given, buffer, byPage) => {
  const url = new URL(given).href;
  if (!dispatchers.list().some(({ matches }) => matches(url))) return false;
  // A page starts no program unless the user has just acted in it.
  const idle = async (): Promise<number> => (await buffer.frame?.focused?.sinceGesture().catch(ignore)) ?? Infinity;
  if (byPage && (await idle()) > gestureMs) return false;
  const target = await dispatch(url, buffer);
  if (target && target !== url) await buffer.load(target);
  return target !== url;
});
