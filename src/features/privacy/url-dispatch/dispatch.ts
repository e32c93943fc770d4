import {
  definePageModule,
  echo,
  ignore,
  interceptRequests,
  isWebBuffer,
  launchProgram,
  listBuffers,
  onPageMessage,
  type PageDocument,
  Registry,
  reportError,
  type Undo,
  UserError,
  type WebBuffer,
  type WebRequest,
  webHooks,
  whichProgram,
  z,
} from "keel/core";
import { type UrlCondition, urlMatcher } from "../rules/index";
import type { LinksPage } from "./protocol";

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
const links = definePageModule<LinksPage>(new URL("./links.page.ts", import.meta.url));
const isWeb = (url: string): boolean => /^https?:/.test(url);
/** The URL that a dispatcher last let a buffer load, which must not be dispatched again as its request goes out. */
const passed = new WeakMap<WebBuffer, string>();

function start([name, ...args]: readonly [string, ...string[]], url: string): void {
  const path = whichProgram(name);
  if (!path) throw new UserError(`${name} is not installed; install it with your package manager, or give its path`);
  const filled = args.some((word) => word.includes("%s"))
    ? args.map((word) => word.split("%s").join(url))
    : [...args, url];
  const exited = launchProgram([path, ...filled]);
  echo(`Handed ${url.slice(0, 200)} to ${name}`);
  void exited.then((code) => code && reportError(new UserError(`${name} ended with status ${code}`)));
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

const schemesOf = (dispatcher: UrlDispatcher): string[] =>
  "scheme" in dispatcher ? [dispatcher.scheme].flat().map((name) => name.toLowerCase().replace(/:.*/, "")) : ["https"];

/** A link of a scheme that Chromium does not know makes no request, so it is caught in the page. */
function watchLinks(document: PageDocument): void {
  const foreign = dispatchers
    .list()
    .flatMap(({ dispatcher }) => schemesOf(dispatcher))
    .filter((name) => !isWeb(`${name}:`));
  if (foreign.length > 0) links.in(document).watch(foreign).catch(ignore);
}

/** Hands the URLs that meet a condition to a program or a function, and does not load them. */
export function defineUrlDispatcher(dispatcher: UrlDispatcher): Undo {
  const undo = dispatchers.add({ name: dispatcher.name, dispatcher, matches: urlMatcher(dispatcher) });
  const takesWeb = schemesOf(dispatcher).some((name) => isWeb(`${name}:`));
  const intercepting = takesWeb ? interceptRequests({ types: ["Document"], handle: dispatchRequest }) : undefined;
  for (const buffer of listBuffers().filter(isWebBuffer)) buffer.frame?.documents.forEach(watchLinks);
  return () => {
    undo();
    void intercepting?.then((stop) => stop());
  };
}

// A URL that goes to another program must not get a rule's modes, nor count as a load.
webHooks.beforeLoad.first("URL dispatchers", (url, buffer) =>
  dispatchers.list().length === 0 ? url : dispatchOnce(new URL(url).href, buffer),
);
webHooks.navigated.on("URL dispatchers", (buffer) => passed.delete(buffer));
webHooks.frameCreated.on("URL dispatchers", (frame) => void frame.documentAdded.on(watchLinks));

onPageMessage("keel:dispatch-link", z.string().max(100_000), async (given, buffer) => {
  const url = URL.parse(given)?.href;
  const target = url && (await dispatch(url, buffer));
  if (target && target !== url) await buffer.load(target);
});
