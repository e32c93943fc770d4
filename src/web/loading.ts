import type { Protocol } from "../chromium/browser";
import { blankPrefix, type Frame } from "../chromium/frame";
import { UserError } from "../core/errors";
import { redraw } from "../core/redraw";
import { endsWithin, ignore } from "../core/time";
import type { WebBuffer } from "./buffer";
import { explainFailure, forgetFailure } from "./failure";
import { webHooks } from "./hooks";

/** Follows what one frame loads, and keeps its buffer's URL, title and progress true. */
export class Loading {
  #blankBehind = false;
  #busy = false;
  /** How many loads have begun. */
  #loads = 0;
  /** The same, with the moves within a document. */
  #starts = 0;
  #ended = false;
  #watchers: (() => void)[] = [];

  constructor(
    private readonly buffer: WebBuffer,
    private readonly frame: Frame,
    /** Gives the URL that the user sees, for one that the frame reports. */
    private readonly shownUrl: (frameUrl: string) => string,
  ) {
    const { cdp, targetId } = frame;
    const forTop =
      <Event extends { frameId: string }>(handle: (event: Event) => void) =>
      (event: Event): void => {
        if (event.frameId === targetId && !this.#ended) handle(event);
      };
    cdp.on(
      "Page.frameStartedNavigating",
      forTop(({ navigationType }) => {
        frame.navigating = !/sameDocument/i.test(navigationType);
        frame.typedInto = false;
        forgetFailure(buffer);
        redraw();
      }),
    );
    cdp.on(
      "Page.frameStartedLoading",
      forTop(() => this.#started()),
    );
    cdp.on(
      "Page.frameStoppedLoading",
      forTop(() => void this.#stopped()),
    );
    cdp.on(
      "Page.navigatedWithinDocument",
      forTop(({ url }) => this.#arrived(url, true, false)),
    );
    cdp.on("Page.frameNavigated", ({ frame: page }) => page.id === targetId && this.#committed(page));
    cdp.on("Page.domContentEventFired", () => this.#advance(0.8));
    cdp.on("Inspector.targetCrashed", () => this.#crashed());
  }

  async navigate(url: string, frameUrl: string): Promise<void> {
    const { errorText, isDownload } = await this.frame.leave(() =>
      this.frame.cdp.send("Page.navigate", { url: frameUrl, transitionType: "typed" }),
    );
    await this.idle();
    const isFault = errorText && !isDownload && !/ERR_ABORTED|ERR_HTTP_RESPONSE_CODE_FAILURE/.test(errorText);
    if (isFault) throw new UserError(`Cannot load ${url}: ${errorText.replace("net::", "")}`);
  }

  /** Waits for the load that `start` causes, if it causes one. */
  async follow(start: () => Promise<unknown>): Promise<void> {
    const before = this.#starts;
    const started = (): Promise<void> => this.#until(() => this.#starts > before);
    await this.frame.leave(() => start().then(() => endsWithin(started(), 2000)));
    await this.idle();
  }

  /** A popup may have loaded its page before Keel could listen. */
  async catchUp(): Promise<void> {
    const { frameTree } = await this.frame.cdp.send("Page.getFrameTree");
    if (this.frame.blank) this.#committed({ ...frameTree.frame, url: frameTree.frame.url || "about:blank" }, true);
    if (!this.#busy) await this.#stopped();
    await this.idle();
  }

  idle(): Promise<void> {
    return this.#until(() => !this.#busy);
  }

  end(): void {
    this.#ended = true;
    this.#changed();
  }

  async #until(condition: () => boolean): Promise<void> {
    while (!this.#ended && !condition()) await new Promise<void>((resolve) => this.#watchers.push(resolve));
  }

  #changed(): void {
    for (const resolve of this.#watchers.splice(0)) resolve();
    redraw();
  }

  #advance(progress: number): void {
    if (this.#busy && !this.#ended) this.buffer.progress = progress;
    this.#changed();
  }

  #started(): void {
    this.#busy = true;
    this.#loads++;
    this.#starts++;
    this.#advance(0.15);
  }

  #committed(page: Protocol.Page.Frame, late = false): void {
    const url = page.unreachableUrl ?? page.url + (page.urlFragment ?? "");
    if (this.#ended || url.startsWith(blankPrefix)) return;
    this.#blankBehind ||= this.frame.blank && !late;
    this.frame.blank = false;
    this.frame.navigating = false;
    if (!late) this.buffer.pageTitle = "";
    this.buffer.editing = false;
    void this.frame.shell.keyboard.handle({ type: "gone", page: this.frame });
    this.#advance(0.45);
    const failed = page.unreachableUrl !== undefined;
    this.buffer.notice = undefined;
    this.#arrived(url, false, failed);
    if (failed) explainFailure(this.buffer, { shown: true });
  }

  #arrived(frameUrl: string, sameDocument: boolean, failed: boolean): void {
    if (this.frame.blank) return;
    if (sameDocument) this.#starts++;
    const url = this.shownUrl(frameUrl);
    this.buffer.url = url;
    this.buffer.failed = failed;
    webHooks.navigated.emit(this.buffer, { url, sameDocument, failed });
    this.#changed();
  }

  async #stopped(): Promise<void> {
    const loads = this.#loads;
    this.frame.navigating = false;
    // The page script's report of the title comes before this answer.
    await Promise.all([this.frame.awaitAnswer(this.frame.ping()), this.#forgetBlank().catch(ignore)]);
    // A load that has begun meanwhile will report its own end.
    if (loads !== this.#loads || this.#ended) return;
    this.#busy = false;
    this.buffer.progress = undefined;
    this.#changed();
    if (!this.frame.blank) webHooks.loaded.emit(this.buffer);
  }

  /** Takes the frame's first, blank page out of its history. Chromium refuses this while a page commits. */
  async #forgetBlank(): Promise<void> {
    if (!this.#blankBehind) return;
    this.#blankBehind = false;
    await this.frame.cdp.send("Page.resetNavigationHistory");
  }

  #crashed(): void {
    if (this.#ended) return;
    const { buffer } = this;
    buffer.unload();
    buffer.notice = {
      title: "This page crashed",
      detail: `The process that showed ${buffer.url} has died. Other buffers are not affected.`,
      actions: [{ label: "Reload", command: "reload-current-buffer" }],
    };
    webHooks.crashed.emit(buffer);
  }
}
