import { z } from "zod";
import { evaluate, whenActive } from "../chromium/browser";
import { Frame, type PageDocument } from "../chromium/frame";
import { background, detached, holdKeys, pageLimitMs } from "../core/activity";
import { Buffer, type BufferKind } from "../core/buffer";
import { addBuffer } from "../core/buffers";
import { UserError } from "../core/errors";
import { outsideCommands } from "../core/invocation";
import { type Key, typedText } from "../core/key";
import { reportError } from "../core/message";
import type { Cleanup } from "../core/mode";
import { redraw } from "../core/redraw";
import { defineSetting, setting } from "../core/settings";
import { endsWithin, ignore } from "../core/time";
import { currentBuffer, currentWindow, locatePane, panesOf, showBuffer } from "../core/window";
import { shellOf } from "../shell/display";
import type { ShellWindow } from "../shell/window";
import { currentProfile } from "../store/profile";
import { webHooks } from "./hooks";
import { Loading } from "./loading";
import { isExternalUrl, reachedUrl, schemeOf, serveScheme, splitViewSource, toFrameUrl } from "./scheme";

declare module "../core/settings" {
  interface FeatureSettings {
    newBufferUrl: string;
  }
}

defineSetting({
  name: "newBufferUrl",
  doc: "The page that a new buffer starts on.",
  schema: z.string().refine((url) => URL.canParse(url), "Not a URL"),
  default: "app:start",
});

export interface WebBufferOptions {
  /** Loaded when the buffer is first shown or used. */
  url?: string;
  title?: string;
  opener?: Buffer;
  /** By default, as the opener. */
  nosave?: boolean;
  /** The name of a separate set of cookies and storage. By default, the opener's. */
  container?: string;
  modes?: readonly string[];
}

type FrameSetup = (frame: Frame) => Cleanup;

const recoveryMs = 2000;
const byFrame = new Map<string, WebBuffer>();

export function bufferOfFrame(id: string): WebBuffer | undefined {
  return byFrame.get(id);
}

/** A buffer that shows a page. */
export class WebBuffer extends Buffer {
  readonly kinds: readonly BufferKind[] = ["buffer", "document-buffer", "web-buffer"];
  readonly claimsUnbound = "none";
  url: string;
  pageTitle: string;
  container: string | undefined;
  /** How far the page has loaded, from 0 to 1; nothing when it is not loading. */
  progress: number | undefined;
  /** Whether Chromium shows an error page for `url`. */
  failed = false;
  /** The frame, once it is ready. A change of window or partition, or a crash, replaces it. */
  frame: Frame | undefined;
  /** The window that has its frame, or is making it. */
  shell: ShellWindow | undefined;

  #loading: Loading | undefined;
  #opening: { partition: string; prefix: string; frame: Promise<Frame> } | undefined;
  #lastLoad: Promise<void> | undefined;
  #loads = 0;
  #popup: Frame | undefined;
  readonly #setups = new Map<FrameSetup, Cleanup>();

  constructor({ url = setting("newBufferUrl"), title = "", opener, nosave, container }: WebBufferOptions) {
    super();
    this.url = url;
    this.pageTitle = title;
    this.opener = opener;
    this.nosave = currentProfile().nosave || (nosave ?? opener?.nosave ?? false);
    this.container = container ?? (opener instanceof WebBuffer ? opener.container : undefined);
  }

  get title(): string {
    return this.pageTitle || this.url;
  }

  get location(): string {
    return this.url;
  }

  /** Keys meant for the page that wait until it takes keys again. */
  get unsentKeys(): Key[] {
    const waiting = this.frame?.shell.keyboard.state.queue ?? [];
    return waiting.flatMap(({ owner, key, outgoing }) => (outgoing && owner === this.frame ? [key] : []));
  }

  /** Whether the page was asked for. A buffer that was never shown or used has only its URL. */
  get live(): boolean {
    return this.#lastLoad !== undefined;
  }

  /** Loads a URL. Resolves when the page has loaded or the load was superseded; keys go on meanwhile. */
  load(url: string): Promise<void> {
    if (!URL.canParse(url)) return Promise.reject(new UserError(`Not a URL: ${url}`));
    if (this.deleted) return Promise.reject(new UserError(`${this.title} was closed`));
    return this.#track(async (current) => {
      const target = await webHooks.beforeLoad.run(url, this);
      if (target === undefined || !current()) return;
      if (isExternalUrl(target)) return webHooks.externalUrl.run(target, this, false);
      if (!(await this.#mayLeave(target)) || !current()) return;
      const loading = await this.#loadingFor(target);
      if (current()) await loading.navigate(target, toFrameUrl(target));
    });
  }

  reload(): Promise<void> {
    const { frame } = this;
    const loading = this.#loading;
    if (!frame || !loading || frame.unresponsive || frame.partition !== this.partitionFor(this.url))
      return this.load(this.url);
    // `Page.reload` would reload the whole shell.
    return this.#track(async () => (await this.#mayLeave()) && loading.follow(() => frame.element("reload")));
  }

  /** Goes to an entry of Chromium's own history, which brings back scroll position and form state. */
  goToEntry(entryId: number): Promise<void> {
    const { frame } = this;
    const go = async (): Promise<unknown> =>
      frame && whenActive(() => frame.cdp.send("Page.navigateToHistoryEntry", { entryId }));
    return this.#track(async () => frame && (await this.#mayLeave()) && this.#loading?.follow(go));
  }

  async stop(): Promise<void> {
    await this.frame?.element("stop");
  }

  /** The frame. If the page was never loaded, this loads it first. */
  async ready(): Promise<Frame> {
    if (!this.live) this.load(this.url).catch(ignore);
    while (!this.frame || this.frame.blank) {
      const load = this.#lastLoad;
      await background(Promise.resolve(load));
      if (this.frame && load === this.#lastLoad) break;
      if (load === this.#lastLoad) throw new UserError(this.notice?.title ?? `${this.title} has no page`);
    }
    return this.frame;
  }

  /** Shows the buffer. Resolves when its page has the keyboard, or is known not to take it. */
  async show(): Promise<Frame> {
    showBuffer(this);
    const frame = await this.ready();
    await frame.arrived();
    return frame;
  }

  /** Resolves when no load is under way. */
  async loaded(): Promise<void> {
    await this.ready();
    await background(Promise.all([this.#lastLoad?.catch(ignore), this.#loading?.idle()]));
  }

  /** Evaluates JavaScript, or calls a function with JSON arguments, in the page's own world, as the user's act. */
  async evaluate<T = unknown>(code: string | ((...args: never[]) => T), ...args: unknown[]): Promise<Awaited<T>> {
    const { cdp } = await this.ready();
    const expression = typeof code === "string" ? code : `(${code})(...${JSON.stringify(args)})`;
    return (await evaluate(cdp, expression, { userGesture: true })) as Awaited<T>;
  }

  /** The document that has the keyboard, for a page module to act in. */
  async focusedDocument(): Promise<PageDocument> {
    // A popup shows its page before it has caught up, and waiting for that would let later keys overtake this one.
    const frame = this.frame?.top && this.frame === this.#popup ? this.frame : await this.ready();
    if (frame.unresponsive && frame.navigating) throw new UserError("The page is still loading");
    // A page that has recovered may be heard from before that is known, through a key or its title.
    if (frame.unresponsive && (frame.blocks > 0 || !(await holdKeys(endsWithin(frame.ping(), recoveryMs)))))
      throw new UserError("The page is not responding");
    // A document that has just been committed is announced before this is answered.
    if (!frame.focused) await frame.ping();
    if (!frame.focused) throw new UserError("The page has no document");
    return frame.focused;
  }

  /**
   * Runs `setup` on the present frame and on each later one, before that loads a page. `setup` may return a function
   * that undoes it, which the function returned here calls. A mode's `enable` can return this call's result.
   */
  async withFrame(setup: FrameSetup): Promise<() => Promise<void>> {
    this.#setups.set(setup, undefined);
    if (this.frame) this.#setups.set(setup, await setup(this.frame));
    return async () => {
      const cleanup = this.#setups.get(setup);
      this.#setups.delete(setup);
      if (typeof cleanup === "function" && this.frame && !this.deleted) await cleanup();
    };
  }

  handleKey(key: Key): Promise<void> {
    return holdKeys(this.#send(key), pageLimitMs);
  }

  async #send(key: Key): Promise<void> {
    if (this.notice) return;
    const frame = await this.ready().catch((error) => (this.deleted ? undefined : Promise.reject(error)));
    if (!frame) return;
    // After a dialog, text still belongs in its field, but a Return would press a button that the user no longer means.
    if (frame.blocks > 0 && !(this.editing && typedText(key))) return;
    frame.typedInto ||= frame.navigating && (this.editing || !!frame.focused?.entered);
    redraw();
    await frame.arrived();
    await frame.shell.keyboard.handle({ type: "send", to: frame, key });
  }

  override get keyTaker(): ((key: Key) => Promise<boolean>) | undefined {
    const { frame } = this;
    const document = frame?.takesKeys && !frame.navigating && !this.notice ? frame.focused : undefined;
    // The keys of Keel's own pages are those of their modes.
    if (!document?.entered || schemeOf(this.url)?.name === "app") return undefined;
    return async (key) => {
      await document.core.expectOffer().catch(ignore);
      await this.handleKey(key);
      const isUsed = (await document.core.endOffer().catch(ignore)) !== false;
      if (isUsed) webHooks.keyUsed.emit(this, key);
      return isUsed;
    };
  }

  /** Takes the window that the page in `opener` asked to open. */
  adopt(opener: Frame, popup: number): Promise<void> {
    return this.#track(async () => {
      await this.#open(opener.partition, this.url, async () => {
        this.#popup = await this.#createFrame(opener.shell, opener.partition, popup);
        return this.#popup;
      });
      await this.#loading?.catchUp();
    });
  }

  /** Frees the page. The buffer keeps its URL, and loads it again when it is next shown or used. */
  unload(): void {
    this.#dropFrame();
    this.#loads++;
    this.#lastLoad = undefined;
  }

  override dispose(): void {
    super.dispose();
    this.unload();
  }

  #createFrame(shell: ShellWindow, partition: string, popup?: number): Promise<Frame> {
    this.shell = shell;
    return Frame.create(shell, partition, popup);
  }

  #dropFrame(): void {
    this.#opening?.frame.then((frame) => frame.close(), ignore);
    // A popup is not ready until its server has answered, which may be never.
    this.#popup?.close();
    if (this.frame) byFrame.delete(this.frame.id);
    this.#loading?.end();
    this.#opening = this.#loading = this.#popup = this.frame = this.shell = this.progress = undefined;
    this.editing = false;
    redraw();
  }

  #track(load: (current: () => boolean) => Promise<unknown>): Promise<void> {
    const number = ++this.#loads;
    const current = (): boolean => number === this.#loads;
    // Chromium's error page stays covered until another page takes its place.
    if (!this.failed || !this.frame) this.notice = undefined;
    this.#lastLoad = load(current).then(ignore, (error) => {
      if (current()) throw error;
    });
    redraw();
    return background(this.#lastLoad);
  }

  async #mayLeave(target = ""): Promise<boolean> {
    const isWithinPage = target.includes("#") && target.split("#")[0] === this.url.split("#")[0];
    return !this.frame || isWithinPage || (await webHooks.mayLeave.run(this)) !== false;
  }

  /** The set of cookies and storage that this buffer loads a URL with. */
  partitionFor(url: string): string {
    const scheme = schemeOf(splitViewSource(url)[1]);
    if (scheme) return `scheme-${scheme.name}`;
    const name = this.container ? `container-${encodeURIComponent(this.container)}` : "web";
    return this.nosave ? `nosave-${name}` : `persist:${name}`;
  }

  async #loadingFor(url: string): Promise<Loading> {
    const partition = this.partitionFor(url);
    const stuck = this.#popup?.blank || (this.frame?.unresponsive && !this.frame.navigating);
    // Chromium reports a page and its source under the same URL, so a frame shows only the one or the other.
    if (stuck || this.#opening?.partition !== partition || this.#opening.prefix !== splitViewSource(url)[0]) {
      const [pane] = panesOf(this);
      const window = pane ? locatePane(pane).window : currentWindow();
      this.url = url;
      void this.#open(partition, url, async () => this.#createFrame(await shellOf(window), partition)).catch(ignore);
    }
    await this.#opening?.frame;
    if (!this.#loading) throw new UserError(`${this.title} was closed`);
    return this.#loading;
  }

  #open(partition: string, url: string, create: () => Promise<Frame>): Promise<Frame> {
    this.#dropFrame();
    this.progress = 0.05;
    const [prefix, shown] = splitViewSource(url);
    const prepare = async (): Promise<Frame> => {
      const frame = await create();
      if (this.#opening !== opening) return frame;
      const scheme = schemeOf(shown);
      byFrame.set(frame.id, this);
      this.#loading = new Loading(this, frame, (loaded) => prefix + reachedUrl(loaded, scheme));
      this.frame = frame;
      const leave = (target: string): void => void this.load(target).catch(reportError);
      const setUp = async (setup: FrameSetup): Promise<unknown> => this.#setups.set(setup, await setup(frame));
      // Closing a frame fails all that was sent to it.
      const report = (error: unknown, name?: string): unknown =>
        frame.closed || frame.cdp.detached || reportError(error, name);
      const announce = async (): Promise<void> => {
        for (const { name, run } of webHooks.frameCreated.active)
          if (!frame.closed) await Promise.try(run, frame, this).catch((error) => report(error, name));
      };
      await Promise.all([
        frame.start(),
        scheme && serveScheme(frame, this, scheme, leave),
        announce(),
        ...[...this.#setups.keys()].map((setup) => setUp(setup).catch(report)),
      ]);
      redraw();
      return frame;
    };
    const opening = { partition, prefix, frame: detached(() => outsideCommands(prepare)) };
    this.#opening = opening;
    opening.frame.catch(() => this.#opening === opening && this.#dropFrame());
    return opening.frame;
  }
}

/** Makes a web buffer, without showing or loading it. */
export function createWebBuffer(options: WebBufferOptions = {}): WebBuffer {
  return addBuffer(new WebBuffer(options), options.modes);
}

export function isWebBuffer(buffer: Buffer | undefined): buffer is WebBuffer {
  return buffer instanceof WebBuffer;
}

/** The current buffer. Throws a `UserError` if it is not a web buffer. */
export function currentWebBuffer(): WebBuffer {
  const buffer = currentBuffer();
  if (!isWebBuffer(buffer)) throw new UserError("This needs a web buffer");
  return buffer;
}
