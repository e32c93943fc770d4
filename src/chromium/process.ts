import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, statfsSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import type { ConnectionTransport } from "puppeteer-core";
import { endsWithin, ignore } from "../core/time";
import { temporaryPath } from "../store/temporary";
import { sharedTemporaryPath } from "./confined";
import { prepareFolder } from "./folder";
import { InstalledApp } from "./installed-app";

export interface LaunchOptions {
  readonly program: string;
  readonly dataFolder: string;
  /** Where the key of the cookies is kept, as `--password-store` names it. By default Chromium goes by the desktop. */
  readonly keyStore?: string;
  /** Where the shell's assets are served. */
  readonly port: number;
  readonly headless: boolean;
  /** The proxy that all traffic takes, as `SCHEME://HOST:PORT`. */
  readonly proxy?: string;
}

const unwantedFeatures = [
  "AutofillServerCommunication",
  "CertificateTransparencyComponentUpdater",
  // It wakes a thread in every process, for reports that are never sent.
  "EnableHangWatcher",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  // A spare process cannot serve a frame, which has a partition of its own; it would be started and thrown away.
  "SpareRendererForSitePerProcess",
  "Translate",
];

/** With one fixed proxy, Chromium never falls back to a direct connection. */
function proxyFlags(proxy: string): string[] {
  return [
    `--proxy-server=${proxy}`,
    // Chromium would otherwise go straight to loopback and link-local addresses.
    "--proxy-bypass-list=<-loopback>;shell.localhost:80;*.invalid",
    "--webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--disable-quic",
  ];
}

/** A container often has too little shared memory, and pages then crash. */
function lacksSharedMemory(): boolean {
  if (!existsSync("/dev/shm")) return false;
  const { bavail, bsize } = statfsSync("/dev/shm");
  return bavail * bsize < 2 ** 30;
}

function flags({ dataFolder, port, headless, proxy, keyStore }: LaunchOptions): string[] {
  // Under a proxy no name but its own is looked up, and no address but its own is connected to.
  const unresolved = proxy
    ? `* ^NOTFOUND, EXCLUDE ${new URL(proxy).hostname.replace(/[[\]]/g, "")}`
    : "*.invalid ^NOTFOUND";
  return [
    "--remote-debugging-pipe",
    `--user-data-dir=${dataFolder}`,
    "--no-startup-window",
    "--no-first-run",
    "--no-default-browser-check",
    "--hide-crash-restore-bubble",
    "--class=keel",
    "--enable-features=IsolatedWebApps,IsolatedWebAppDevMode,ControlledFrame",
    `--disable-features=${unwantedFeatures.join(",")}`,
    // The shell's URL is stored in the profile, so it must stay the same while the port changes.
    // Names under .invalid stand for Keel's own schemes, and must never be asked of a resolver.
    `--host-resolver-rules=MAP shell.localhost:80 127.0.0.1:${port}, MAP ${unresolved}`,
    ...(proxy ? proxyFlags(proxy) : []),
    // Without this `navigator.webdriver` is true, and sites take the user for a robot.
    "--disable-blink-features=AutomationControlled",
    // Chromium would drop the keys that come before a new page's first paint.
    "--allow-pre-commit-input",
    // With an isolated world, a page whose iframe of another site holds one of its own crashes in a minor garbage
    // collection, as V8 drops a DOM wrapper that has lost its object. Major collections still free wrappers.
    "--js-flags=--no-reclaim-unmodified-wrappers",
    "--disable-background-networking",
    "--disable-component-update",
    // Despite those two, Chromium asks Google for components and accounts as it starts.
    "--component-updater=url-source=https://none.invalid/",
    "--gaia-url=https://none.invalid/",
    "--disable-domain-reliability",
    "--disable-breakpad",
    "--disable-extensions",
    "--disable-sync",
    "--no-pings",
    ...(headless ? ["--headless", "--screen-info={1280x900}", "--window-size=1280,900"] : []),
    // Chromium goes by XDG_SESSION_TYPE, which a compositor that was started by hand may not set.
    ...(!headless && process.env.WAYLAND_DISPLAY && !process.env.DISPLAY ? ["--ozone-platform=wayland"] : []),
    ...(keyStore ? [`--password-store=${keyStore}`] : []),
    ...(lacksSharedMemory() ? ["--disable-dev-shm-usage"] : []),
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ...(process.env.KEEL_CHROMIUM_FLAGS?.split(/\s+/).filter(Boolean) ?? []),
  ];
}

/** PATH has no way to hold a folder with a colon in its name. */
function noLaunchers(): string {
  const folder = join(import.meta.dir, "no-launchers");
  if (!folder.includes(delimiter)) return folder;
  const link = temporaryPath("no-launchers");
  if (!existsSync(link)) symlinkSync(folder, link);
  return link;
}

/** A running Chromium and its CDP pipe. Chromium exits when the pipe closes, so it cannot outlive Keel. */
export class ChromiumProcess implements ConnectionTransport {
  onmessage?: (message: string) => void;
  onclose?: () => void;
  readonly program: string;
  readonly dataFolder: string;
  readonly app: InstalledApp;
  readonly exited: Promise<void>;
  readonly #child: ChildProcess;
  #complaints = "";

  constructor(options: LaunchOptions) {
    this.program = options.program;
    this.dataFolder = options.dataFolder;
    prepareFolder(options.dataFolder);
    this.app = new InstalledApp(this.program, options.dataFolder);
    this.app.restore();
    const PATH = [noLaunchers(), process.env.PATH].join(delimiter);
    // Detached, so that C-c in the terminal reaches Keel alone, which then closes Chromium in good order.
    this.#child = spawn(this.program, flags(options), {
      stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
      env: { ...process.env, PATH },
      detached: true,
    });
    this.exited = new Promise((resolve) => {
      this.#child.on("exit", () => resolve());
      this.#child.on("error", ({ message }) => {
        this.#complaints += `\n${message}`;
        resolve();
      });
    });
    void this.exited.then(() => setImmediate(() => this.onclose?.()));
    this.#child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.#complaints = (this.#complaints + text).slice(-8000);
    });
    this.#child.stdio[3]?.on("error", ignore);

    let partial = "";
    const incoming = this.#child.stdio[4] as Readable;
    incoming.setEncoding("utf8").on("error", ignore);
    incoming.on("data", (chunk: string) => {
      const messages = chunk.split("\0");
      messages[0] = partial + messages[0];
      partial = messages.pop() ?? "";
      // A turn of the event loop each, so that code waiting for a reply runs before the events that follow it.
      for (const message of messages) setImmediate(() => this.onmessage?.(message));
    });
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  /** The end of what Chromium wrote to its standard error. */
  get complaints(): string {
    return this.#complaints;
  }

  /** How it ended, in words. */
  get ending(): string {
    const { signalCode, exitCode } = this.#child;
    return signalCode ? `killed by ${signalCode}` : `status ${exitCode}`;
  }

  /** Resolves when all that it wrote to its standard error has been read. A child of its own may keep that open. */
  async drained(): Promise<void> {
    const { stderr } = this.#child;
    if (stderr) await endsWithin(finished(stderr).catch(ignore), 500);
  }

  /** A path that Chromium can reach even if it is confined, in a folder that is removed when Keel exits. */
  temporaryPath(...parts: string[]): string {
    return sharedTemporaryPath(this.program, ...parts);
  }

  send(message: string): void {
    (this.#child.stdio[3] as Writable).write(`${message}\0`);
  }

  close(): void {
    this.#child.kill("SIGKILL");
  }

  /** Ends its children too, which would go on writing to its folder for a moment. */
  kill(): void {
    const { pid, exitCode, signalCode } = this.#child;
    if (pid && exitCode === null && !signalCode) process.kill(-pid, "SIGKILL");
  }
}
