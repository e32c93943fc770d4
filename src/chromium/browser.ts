import { rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { CDPSession, Connection, Protocol } from "puppeteer-core";
import { errorMessage, explainers, UserError } from "../core/errors";
import { removeFrom } from "../core/owner";
import { endsWithin, ignore } from "../core/time";
import { desktopFolder } from "../store/program";
import { ChromiumProcess, type LaunchOptions } from "./process";
import { startFailure } from "./start-failure";

export type { CDPSession, Protocol };
export type TargetInfo = Protocol.Target.TargetInfo;

/** Cookies and storage belong to this id. It must never change. */
export const shellOrigin = "isolated-app://aerugqztij5biqquuk3mfwpsaibuegaqcitgfchwuosuofdjabzqaaac";
const app = { manifestId: `${shellOrigin}/` };
const launcherName = "chrome-micodoemfogcmclhfhahnnpiljpnfcap-Default.desktop";

interface Attached {
  readonly cdp: CDPSession;
  readonly targetId: string;
}

interface Waiter {
  matches(target: TargetInfo): boolean;
  resolve(target: TargetInfo): void;
  reject(error: Error): void;
}

/** Chromium puts a shortcut to the shell app on the desktop itself, without the tools in no-launchers/. */
function removeDesktopShortcut(): void {
  for (const desktop of [desktopFolder("DESKTOP") ?? homedir(), join(homedir(), "Desktop")])
    rmSync(join(desktop, launcherName), { force: true });
}

/** Chromium reports that a session has ended, but not the sessions inside it, whose calls would wait for ever. */
function closeOrphans(connection: Connection, transport: ChromiumProcess): void {
  const parents = new Map<CDPSession, CDPSession>();
  connection.on("sessionattached", (parent) => {
    parent.on("sessionattached", (session) => void parents.set(session, parent));
  });
  connection.on("sessiondetached", (ended) => {
    parents.delete(ended);
    for (const [session, parent] of parents) {
      if (parent !== ended) continue;
      transport.onmessage?.(
        JSON.stringify({ method: "Target.detachedFromTarget", params: { sessionId: session.id() } }),
      );
    }
  });
}

/**
 * Chromium as a whole. Only Puppeteer's protocol client is used: its target manager attaches to every new page and
 * holds it, which deadlocks `window.open` in a controlled frame.
 */
export class Browser {
  readonly #waiters: Waiter[] = [];
  readonly #claimed = new Set<string>();
  #installed = false;
  #lastPopup: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly process: ChromiumProcess,
    readonly cdp: Connection,
  ) {
    cdp.on("Target.targetCreated", ({ targetInfo }) => this.#offer(targetInfo));
    cdp.on("Target.targetInfoChanged", ({ targetInfo }) => this.#offer(targetInfo));
    cdp.on("Target.targetDestroyed", ({ targetId }) => this.#claimed.delete(targetId));
    closeOrphans(cdp, process);
    void process.exited.then(() => {
      for (const waiter of this.#waiters.splice(0)) waiter.reject(new UserError("Chromium has exited"));
    });
  }

  static async launch(options: LaunchOptions): Promise<Browser> {
    const chromium = new ChromiumProcess(options);
    // The package's public entry has this class too, but takes thirty times as long to load. Its version is pinned.
    const { Connection: Client } = require("puppeteer-core/internal/cdp/Connection.js") as {
      Connection: new (url: string, transport: ChromiumProcess, delay: number, timeout: number) => Connection;
    };
    const browser = new Browser(chromium, new Client("", chromium, 0, 0));
    await browser.cdp.send("Target.setDiscoverTargets", { discover: true }).catch(async () => {
      await chromium.drained();
      throw new UserError(startFailure(chromium));
    });
    return browser;
  }

  /** Attaches to the first matching target that appears while or after `cause` runs. */
  async attachNext(matches: Waiter["matches"], cause: () => Promise<unknown>): Promise<Attached> {
    const { promise, resolve, reject } = Promise.withResolvers<TargetInfo>();
    const waiter = { matches, resolve, reject };
    this.#waiters.push(waiter);
    try {
      const appeared = Promise.all([promise, cause()]);
      if (!(await endsWithin(appeared, 60_000))) throw new UserError("Chromium did not open the page");
      const [target] = await appeared;
      return { cdp: await this.cdp.createSession(target), targetId: target.targetId };
    } finally {
      removeFrom(this.#waiters, waiter);
    }
  }

  /**
   * Attaches to the popup that `show` puts in a frame of a window. Nothing ties a target to its element, so popups take
   * turns. Chromium does not announce that one is in its frame, so it is looked for.
   */
  attachPopup(matches: Waiter["matches"], show: () => Promise<unknown>): Promise<Attached> {
    const attach = async (): Promise<Attached> => {
      await show();
      for (let waitMs = 2; waitMs < 10_000; waitMs *= 1.3) {
        const { targetInfos } = await this.cdp.send("Target.getTargets");
        const free = targetInfos.filter(({ targetId }) => !this.#claimed.has(targetId));
        const target = free.find(matches);
        if (target) {
          this.#claimed.add(target.targetId);
          return { cdp: await this.cdp.createSession(target), targetId: target.targetId };
        }
        // A popup is an "other" until it is in its frame. It goes with its opener, if that closes first.
        if (!free.some(({ type }) => type === "other" || type === "webview")) break;
        await Bun.sleep(waitMs);
      }
      throw new UserError("Chromium did not open the popup");
    };
    const attached = this.#lastPopup.then(attach);
    this.#lastPopup = attached.catch(ignore);
    return attached;
  }

  /** Opens one more window of the shell app, which is installed first if this profile lacks it. */
  openWindow(): Promise<Attached> {
    const launch = (): Promise<unknown> => this.cdp.send("PWA.launch", app);
    return this.attachNext(
      ({ url }) => url.startsWith(shellOrigin),
      () => launch().catch(() => this.#install().then(launch)),
    );
  }

  lacksControlledFrame(detail: string): UserError {
    return new UserError(
      `${this.process.program} lacks Controlled Frame, which Keel needs (${detail}); name a current Chromium in KEEL_CHROMIUM`,
    );
  }

  /** Lets Chromium write its cookies and close. */
  async close(): Promise<void> {
    this.cdp.send("Browser.close").catch(ignore);
    if (!(await endsWithin(this.process.exited, 5000))) this.process.close();
    if (this.#installed) removeDesktopShortcut();
  }

  /** Ends a Chromium that has nothing to keep. */
  async kill(): Promise<void> {
    this.process.kill();
    await this.process.exited;
  }

  async #install(): Promise<void> {
    await this.cdp.send("PWA.install", { ...app, installUrlOrBundleUrl: "http://shell.localhost/" }).catch((error) => {
      throw this.lacksControlledFrame(errorMessage(error));
    });
    this.#installed = true;
    this.process.app.keep();
    removeDesktopShortcut();
  }

  #offer(target: TargetInfo): void {
    const waiter = !this.#claimed.has(target.targetId) && this.#waiters.find(({ matches }) => matches(target));
    if (!waiter) return;
    this.#claimed.add(target.targetId);
    removeFrom(this.#waiters, waiter);
    waiter.resolve(target);
  }
}

const pageGone =
  /^Protocol error .*(Target closed|Session closed|navigated or closed|Cannot find context|ContextId not found|context was destroyed|No entry with passed id)/;

explainers.push((error) =>
  pageGone.test(errorMessage(error)) ? "The page changed or closed before it could answer" : undefined,
);

/** Chromium refuses a page's history commands for a moment while it swaps one document for the next. */
export async function whenActive<T>(send: () => Promise<T>): Promise<T> {
  for (let waitMs = 2; ; waitMs *= 2) {
    try {
      return await send();
    } catch (error) {
      if (waitMs > 2000 || !errorMessage(error).includes("Not attached to an active page")) throw error;
      await Bun.sleep(waitMs);
    }
  }
}

/** Evaluates an expression and returns its value, or throws what it threw. */
export async function evaluate(
  cdp: CDPSession,
  expression: string,
  options: Partial<Protocol.Runtime.EvaluateRequest> = {},
): Promise<unknown> {
  const { result, exceptionDetails } = await cdp.send("Runtime.evaluate", {
    expression,
    awaitPromise: true,
    returnByValue: true,
    ...options,
  });
  if (!exceptionDetails) return result.value;
  const { exception, text } = exceptionDetails;
  throw new Error(String(exception?.description ?? exception?.value ?? text).split("\n    at ")[0]);
}
