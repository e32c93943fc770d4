// Runs in a script's own world, and makes the calls for the script that runs in the page's (borrow.page.ts).

import { when } from "./document.page";
import { type Borrowing, type Callback, immediate, type Lending, plainName, type Setup } from "./protocol";

type Calls = Record<string, (...args: never[]) => unknown>;

/** A document cannot pass between worlds, so the script parses the text itself. */
function portable(value: unknown): unknown {
  if (value instanceof Error) return { message: value.message };
  return Object(value).response instanceof Node ? { ...Object(value), response: null } : value;
}

function serve(port: Node, { runAt, info, grants }: Setup, calls: Calls): void {
  const tell = (detail: Lending): void => void port.dispatchEvent(new CustomEvent("lending", { detail }));
  const running = new Map<number, { abort?(): void }>();
  const revive = (value: unknown, depth = 0): unknown => {
    if (Object(value).constructor !== Object || !value || depth > 1) return value;
    const { keelCallback: id } = value as Partial<Callback>;
    if (id !== undefined) return (...args: unknown[]) => tell({ kind: "callback", id, args: args.map(portable) });
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, revive(inner, depth + 1)]));
  };
  port.addEventListener("borrowing", (event) => {
    const message = (event as CustomEvent<Borrowing | null>).detail;
    if (!message) return;
    if ("abort" in message) return running.get(message.abort)?.abort?.();
    const { call, args, id } = message;
    try {
      const value = calls[call]?.(...(args.map((arg) => revive(arg)) as never[]));
      const later = value instanceof Promise;
      tell({ kind: "return", value: later ? undefined : value, later, failed: false });
      if (!later) return;
      running.set(id, value as object);
      const settle = (failed: boolean) => (result: unknown) =>
        tell({ kind: "settle", id, value: portable(result), failed });
      void value.then(settle(false), settle(true)).finally(() => running.delete(id));
    } catch (error) {
      tell({ kind: "return", value: portable(error), later: false, failed: true });
    }
  });
  const names = Object.keys(calls).filter((name) => name !== "failed");
  tell({
    kind: "start",
    names: Object.fromEntries(names.map((name) => [name, [plainName(name), immediate.includes(name)]])),
    info,
    watchesUrl: grants.includes("window.onurlchange"),
  });
  when(runAt, () => tell({ kind: "run" }));
}

/**
 * The two worlds meet in an iframe that lives only until the script's next injection has run, before any of the page's
 * code. It gives that one built-ins that nobody has touched, and a node for events that only the two can reach.
 */
export function lend(setup: Setup, calls: Calls, failed: (error: unknown) => void, runHere: () => void): void {
  const frame = document.createElementNS("http://www.w3.org/1999/xhtml", "iframe") as HTMLIFrameElement;
  (document.documentElement ?? document).append(frame);
  const meeting = frame.contentDocument;
  if (!meeting || window.length !== 1) {
    frame.remove();
    return runHere();
  }
  const port = document.createComment(setup.id);
  meeting.append(port);
  const timer = setTimeout(() => {
    frame.remove();
    runHere();
  });
  port.addEventListener(
    "met",
    () => {
      clearTimeout(timer);
      // In a shadow tree, its events are not in `window.event`.
      (document.createElementNS(frame.namespaceURI, "div") as Element).attachShadow({ mode: "closed" }).append(port);
      frame.remove();
      serve(port, setup, { ...calls, failed });
    },
    { once: true },
  );
}
