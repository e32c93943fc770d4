import { join } from "node:path";
import { Hook } from "../core/hook";
import type { Key } from "../core/key";
import { reportError } from "../core/message";
import { removeFrom } from "../core/owner";
import { drawNow, redraw } from "../core/redraw";
import { endsWithin, ignore } from "../core/time";
import { binding, type PageCore, pageWorld } from "../page/protocol";
import type { ShellWindow } from "../shell/window";
import { type CDPSession, evaluate, type Protocol, type TargetInfo, whenActive } from "./browser";
import { bundle } from "./bundle";
import { dispatchKey } from "./key-events";
import { type KeyOwner, Surface } from "./keyboard";
import { requeueListeners, requeueScript } from "./listener-order";
import { wakeIframesScript } from "./loading-iframes";
import { argumentSource, Inbox, type Remote, remote } from "./messages";
import { pageMessageLimit, Throttle } from "./throttle";

/** Every frame starts here, so that it is set up before its first page runs. */
export const blankPrefix = "about:blank#frame-";

export const pageInbox = new Inbox<PageDocument>();

/** Starts the console lines that are Keel's own. See `page/last-words.ts`. */
export const lastWordsMark = `keel-${crypto.randomUUID()}`;

export async function pageScript(): Promise<string> {
  return `{const keelSecret="${lastWordsMark}";${await bundle(join(import.meta.dir, "../page/main.ts"), "iife")}}`;
}

/** One document of a page, the top one or an iframe's, as its isolated world. */
export class PageDocument {
  readonly core: Remote<PageCore> = remote((method, args) => this.call("core", method, args));
  readonly surface: Surface = new Surface(this.core.settle);
  /** The page modules that were sent to it. */
  readonly modules = new Set<string>();
  /** Whether it has no root element. Chromium sends no key events to such a document. */
  rootless = false;
  /** Whether its focus is in a field or a widget that the user has entered. */
  entered = false;
  #parent: PageDocument | undefined;

  constructor(
    readonly frame: Frame,
    /** The session of the process that it lives in. */
    readonly cdp: CDPSession,
    readonly contextId: number,
    /** Chromium's id for the top page or the iframe. */
    readonly frameId: string,
    /** Each process counts its own contexts, so after a navigation `contextId` may name another page's. This cannot. */
    readonly uniqueContextId: string,
  ) {}

  get isTop(): boolean {
    return this.frameId === this.frame.targetId;
  }

  /** Evaluates in the isolated world, which shares the DOM with the page and nothing else. */
  evaluate(expression: string, { userGesture = false } = {}): Promise<unknown> {
    return evaluate(this.cdp, expression, { uniqueContextId: this.uniqueContextId, userGesture });
  }

  /** The document that holds this one's iframe. From then on, `PageApi.frameElement` gives that element there. */
  async parent(): Promise<PageDocument | undefined> {
    if (this.isTop || this.#parent) return this.#parent;
    const { frameId } = this;
    const flatten = ({ frame, childFrames = [] }: Protocol.Page.FrameTree): Protocol.Page.Frame[] => [
      frame,
      ...childFrames.flatMap(flatten),
    ];
    const { frameTree } = await this.cdp.send("Page.getFrameTree");
    const parentId = flatten(frameTree).find(({ id }) => id === frameId)?.parentId;
    const parent = this.frame.documents.values().find((other) => other.frameId === parentId);
    if (!parent) return undefined;
    const { cdp, contextId: executionContextId } = parent;
    const { backendNodeId } = await cdp.send("DOM.getFrameOwner", { frameId });
    const { objectId = "" } = (await cdp.send("DOM.resolveNode", { backendNodeId, executionContextId })).object;
    const functionDeclaration = `function () { keel.nameFrame(${JSON.stringify(frameId)}, this) }`;
    await cdp.send("Runtime.callFunctionOn", { objectId, functionDeclaration });
    cdp.send("Runtime.releaseObject", { objectId }).catch(ignore);
    this.#parent = parent;
    return parent;
  }

  /** How many milliseconds ago the user last pressed a key or a button in the document. */
  async sinceGesture(): Promise<number> {
    return Number((await this.core.sinceGesture()) ?? Number.POSITIVE_INFINITY);
  }

  call(module: string, method: string, args: unknown[], prelude = ""): Promise<unknown> {
    return this.evaluate(
      `${prelude}keel.call(${JSON.stringify(module)},${JSON.stringify(method)},${argumentSource(args)})`,
    );
  }
}

type SessionSetup = (cdp: CDPSession) => unknown;

let lastId = 0;

/** A `<controlledframe>` in a window, with the CDP sessions of its page and of its cross-origin iframes. */
export class Frame implements KeyOwner {
  readonly sessions = new Set<CDPSession>();
  readonly documents = new Set<PageDocument>();
  readonly documentAdded = new Hook<[document: PageDocument]>("A document of the page has its isolated world.");
  /** Whether it is still on the blank page that it was made with. */
  blank = true;
  /** Whether a navigation awaits its response. Until then Chromium holds back all that is sent to the page. */
  navigating = false;
  /** Whether the user has typed into a field since that navigation began. */
  typedInto = false;
  /** Whether the page has stopped answering, so that keys sent to it would be lost. */
  unresponsive = false;
  /** How many reasons it has not to answer, such as an open dialog. */
  blocks = 0;
  /** Whether the inspector was opened on it, whose debugger may hold the page. */
  inspected = false;
  closed = false;
  readonly closing = new Hook("The frame is being closed.");
  #focused: PageDocument | undefined;
  #leavings = 0;
  readonly #setups: SessionSetup[] = [];
  readonly #throttle = new Throttle();

  private constructor(
    readonly id: string,
    readonly shell: ShellWindow,
    readonly partition: string,
    /** The session of the top page. */
    readonly cdp: CDPSession,
    readonly targetId: string,
  ) {}

  /** Makes a blank frame, or one for a window that a page asked to open. Call `start` next. */
  static async create(shell: ShellWindow, partition: string, popup?: number): Promise<Frame> {
    const id = `frame-${++lastId}`;
    const blank = `${blankPrefix}${lastId}`;
    const show = (): Promise<unknown> => shell.core.createFrame(id, partition, blank, lastWordsMark, popup);
    const isPopup = ({ type, url, parentId, openerId }: TargetInfo): boolean =>
      type === "webview" && parentId === shell.targetId && (url ? !url.startsWith(blankPrefix) : !!openerId);
    const attaching = popup
      ? shell.browser.attachPopup(isPopup, show)
      : shell.browser.attachNext(({ url }) => url === blank, show);
    const { cdp, targetId } = await shell.whileOpen(attaching).catch((error) => {
      shell.core.removeSlot(id).catch(ignore);
      throw error;
    });
    const frame = new Frame(id, shell, partition, cdp, targetId);
    frame.navigating = !!popup;
    return frame;
  }

  get top(): PageDocument | undefined {
    return this.documents.values().find(({ isTop }) => isTop);
  }

  /** The top document, then those of the iframes. */
  get documentsFromTop(): PageDocument[] {
    return [...this.documents].sort((a, b) => Number(b.isTop) - Number(a.isTop));
  }

  /** The document that has, or last had, the keyboard. */
  get focused(): PageDocument | undefined {
    return this.#focused && this.documents.has(this.#focused) ? this.#focused : this.top;
  }

  set focused(document: PageDocument) {
    this.#focused = document;
  }

  /**
   * Keys that go to a document as it is replaced are lost, so the shell keeps the keyboard while that may happen. But
   * a navigation may take long and come to nothing, so the page gets it back if the user types on into a field.
   */
  get takesKeys(): boolean {
    const isStill = this.navigating ? this.typedInto && this.blocks === 0 : !this.unresponsive && this.#leavings === 0;
    return isStill && !this.blank && this.top?.rootless === false && !this.focused?.rootless;
  }

  get surface(): Surface | undefined {
    return this.focused?.surface;
  }

  start(): Promise<void> {
    return this.#adopt(this.cdp);
  }

  /** Runs `setup` on every session, present and future; for an iframe, before its first script. */
  async eachSession(setup: SessionSetup): Promise<() => void> {
    this.#setups.push(setup);
    await Promise.all([...this.sessions].map(setup));
    return () => removeFrom(this.#setups, setup);
  }

  /** Calls a method of the element, such as `setAudioMuted` or `print`. */
  element(method: string, ...args: unknown[]): Promise<unknown> {
    return this.shell.core.callFrame(this.id, method, args);
  }

  /** If the keyboard is on its way to the page, resolves when it is there. Only then does a page edit or take clicks. */
  async arrived(): Promise<void> {
    const { keyboard } = this.shell;
    for (drawNow(); keyboard.state.wanted?.owner === this && keyboard.moving; drawNow()) await keyboard.moving;
  }

  /** Gives up the keyboard, then runs `start`. A page from the cache would come before the focus had moved. */
  async leave<T>(start: () => Promise<T>): Promise<T> {
    this.#leavings++;
    try {
      if (this.shell.keyboard.trusts(this)) await this.shell.sync();
      return await start();
    } finally {
      this.#leavings--;
      redraw();
    }
  }

  /** Chromium's own list of the pages that the frame has shown. */
  history(): Promise<Protocol.Page.GetNavigationHistoryResponse> {
    return whenActive(() => this.cdp.send("Page.getNavigationHistory"));
  }

  /** Resolves when the focused document has answered. */
  async ping(): Promise<void> {
    await evaluate(this.focused?.cdp ?? this.cdp, "0").catch(ignore);
  }

  async knock(): Promise<void> {
    if (!this.navigating) await this.ping();
  }

  /** An iframe of another process may still be working through keys when the top page knows that the focus has left. */
  async hasFocus(): Promise<boolean> {
    const ask = async (): Promise<boolean> => {
      const asked = [...new Set([this.top, this.focused])];
      return (await Promise.all(asked.map((one) => one?.evaluate("document.hasFocus()")))).includes(true);
    };
    // If the document has just been replaced, its successor has the focus and any keys.
    return ask().catch(() => this.ping().then(ask));
  }

  replay(key: Key): Promise<void> {
    return dispatchKey(this.cdp, key);
  }

  /** Waits for a slow page's `answer`, but hardly at all once a dialog or a navigation holds it back. */
  async awaitAnswer(answer: Promise<unknown>, limitMs = 3000): Promise<void> {
    const deadline = performance.now() + limitMs;
    while (!(await endsWithin(answer, 50)))
      if (this.blocks > 0 || this.navigating || this.shell.closed || performance.now() > deadline) return;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.closing.emit();
    // The process may serve other pages too, so a script that never ends must not be left running in it.
    if (this.unresponsive) for (const cdp of this.sessions) cdp.send("Runtime.terminateExecution").catch(ignore);
    this.#remove().catch(ignore);
  }

  /** It first gives up the keyboard, and the keys that it still has. */
  async #remove(): Promise<void> {
    if (this.shell.keyboard.trusts(this)) {
      // By the next turn, its pane has been given something else to show.
      await new Promise(setImmediate);
      await this.shell.sync();
    }
    void this.shell.keyboard.handle({ type: "gone", page: this });
    await this.shell.core.removeSlot(this.id);
    void this.shell.keyboard.handle({ type: "blur", from: this });
  }

  /**
   * Processes report in any order, so an iframe's first, blank document may be heard of after the one that replaced it.
   * Each session therefore speaks only for its own documents.
   */
  #documentIn(cdp: CDPSession, frameId: string): PageDocument | undefined {
    return this.documents.values().find((document) => document.cdp === cdp && document.frameId === frameId);
  }

  #forget(cdp: CDPSession | null | undefined, contextId?: number): void {
    for (const document of this.documents) {
      if (document.cdp === cdp && (contextId ?? document.contextId) === document.contextId)
        this.documents.delete(document);
    }
  }

  #receive(payload: string, document: PageDocument): void {
    const type = payload.length <= pageMessageLimit && pageInbox.typeOf(payload);
    if (!type) return;
    const deliver = (): void => pageInbox.deliver(payload, document);
    // The page that has the keyboard may be relaying real keys, however fast they come.
    if (/^(key|focus|blur)$/.test(type) && payload.length < 1000 && this.shell.keyboard.trusts(this)) deliver();
    else this.#throttle.offer(type, payload.length, () => this.documents.has(document) && deliver());
  }

  async #adopt(cdp: CDPSession): Promise<void> {
    const source = await pageScript();
    const { cdp: connection } = this.shell.browser;
    this.sessions.add(cdp);
    /** The context of each document's own world, by frame. */
    const ownWorlds = new Map<string, number>();
    cdp.on("Page.frameDetached", ({ frameId }) => ownWorlds.delete(frameId));
    cdp.on("Page.documentOpened", ({ frame: { id } }) => {
      const document = this.#documentIn(cdp, id);
      const world = ownWorlds.get(id);
      document?.core.listen().catch(ignore);
      if (world !== undefined) requeueListeners(cdp, world).catch(ignore);
    });
    cdp.on("Runtime.executionContextCreated", ({ context: { id, uniqueId, name, auxData } }) => {
      if (auxData?.isDefault) ownWorlds.set(auxData.frameId, id);
      if (name !== pageWorld) return;
      const document = new PageDocument(this, cdp, id, auxData.frameId, uniqueId);
      const replaced = this.#documentIn(cdp, document.frameId);
      if (replaced) this.documents.delete(replaced);
      this.documents.add(document);
      this.documentAdded.emit(document);
    });
    cdp.on("Runtime.executionContextDestroyed", ({ executionContextId }) => this.#forget(cdp, executionContextId));
    cdp.on("Runtime.executionContextsCleared", () => this.#forget(cdp));
    cdp.on("Runtime.bindingCalled", ({ name, payload, executionContextId }) => {
      const document = this.documents
        .values()
        .find((other) => other.cdp === cdp && other.contextId === executionContextId);
      if (document && name === binding) this.#receive(payload, document);
    });
    cdp.on("Target.attachedToTarget", async ({ sessionId }) => {
      const child = connection.session(sessionId);
      if (!child) return;
      await this.#adopt(child).catch((error) => child.detached || reportError(error));
    });
    cdp.on("Target.detachedFromTarget", () => {
      for (const session of this.sessions) {
        if (!session.detached) continue;
        this.sessions.delete(session);
        this.#forget(session);
      }
    });
    const sent = [
      cdp.send("Page.enable"),
      cdp.send("Runtime.enable"),
      cdp.send("Runtime.addBinding", { name: binding, executionContextName: pageWorld }),
      cdp.send("Page.addScriptToEvaluateOnNewDocument", { source, worldName: pageWorld, runImmediately: true }),
      cdp.send("Page.addScriptToEvaluateOnNewDocument", {
        source: requeueScript + wakeIframesScript,
        runImmediately: true,
      }),
      cdp.send("Target.setAutoAttach", {
        autoAttach: true,
        waitForDebuggerOnStart: true,
        flatten: true,
        filter: [{ type: "iframe" }],
      }),
      ...this.#setups.map((setup) => Promise.try(setup, cdp)),
    ];
    // An iframe that is held answers nothing until it is let go, but takes what was sent in order.
    await Promise.all([...sent, cdp.send("Runtime.runIfWaitingForDebugger")]);
  }
}
