import { type Browser, type CDPSession, evaluate } from "../chromium/browser";
import { Keyboard, type KeyOwner, Surface } from "../chromium/keyboard";
import { argumentSource, Inbox, type Remote, remote } from "../chromium/messages";
import type { Buffer, BufferKind } from "../core/buffer";
import { UserError } from "../core/errors";
import { nowhere, type Target } from "../core/handover";
import { Hook } from "../core/hook";
import { currentClaims } from "../core/input";
import type { Pane } from "../core/pane";
import { ignore } from "../core/time";
import { currentWindow, type Window } from "../core/window";
import { binding } from "../page/protocol";
import type { ShellCore, View } from "./protocol";
import { renderView } from "./views/window";

/** What shows a buffer in a pane. */
export interface Slot {
  readonly id: string;
  /** Who takes the keys while it has focus: by default the shell; `false` if it cannot be focused now. */
  readonly owner?: KeyOwner | false;
}

/** Gives the slot for a pane's buffer, making it if need be; nothing while it is not ready. */
export type Presenter = (buffer: Buffer, pane: Pane, shell: ShellWindow) => Slot | undefined;

export const presenters = new Map<BufferKind, Presenter>();
/** The windows whose shell pages are ready. */
export const shells = new Map<Window, ShellWindow>();
export const shellInbox = new Inbox<ShellWindow>();

export const shellHooks = {
  chromiumStarted: new Hook<[browser: Browser]>("Chromium has started, or started again."),
  opened: new Hook<[shell: ShellWindow]>("A window's shell page is ready. Its first frame waits for the handlers."),
  closed: new Hook<[shell: ShellWindow]>("A window's shell page is gone, with its frames and text views."),
};

/** The Chromium window that shows a `Window`. */
export class ShellWindow implements KeyOwner {
  readonly core: Remote<ShellCore> = remote((method, args) => this.call("core", method, args));
  readonly surface: Surface = new Surface((seq, claims) => this.core.settle(seq, claims));
  readonly keyboard: Keyboard = new Keyboard(this, (id) => this.core.focus(id));
  /** Resolves, when the shell's script has run, to whether Chromium has Controlled Frame. */
  readonly ready = Promise.withResolvers<boolean>();
  /** The slots on screen. */
  slots = new Map<Pane, Slot>();
  /** Whether to show the focused pane alone, with no status buffer or message area. */
  bare = false;
  closed = false;
  readonly #shown = new Map<string, string>();

  constructor(
    readonly window: Window,
    readonly browser: Browser,
    readonly cdp: CDPSession,
    readonly targetId: string,
  ) {}

  async connect(): Promise<void> {
    const { cdp } = this;
    cdp.on("Runtime.bindingCalled", ({ payload }) => shellInbox.deliver(payload, this));
    await Promise.all([cdp.send("Runtime.enable"), cdp.send("Runtime.addBinding", { name: binding })]);
    evaluate(cdp, "globalThis.keel?.hello()").catch(ignore);
    if (!(await this.ready.promise)) throw this.browser.lacksControlledFrame("it has no <controlledframe> element");
  }

  /** Calls a method of a shell module, or with none just loads it. */
  call(url: string, method: string | null, args: unknown[] = []): Promise<unknown> {
    const source = `keel.call(${JSON.stringify(url)},${JSON.stringify(method)},${argumentSource(args)})`;
    return evaluate(this.cdp, source, { userGesture: true });
  }

  /** Gives what `work` does, but fails as soon as the window is gone. */
  whileOpen<T>(work: Promise<T>): Promise<T> {
    const { promise, resolve, reject } = Promise.withResolvers<T>();
    const stop = shellHooks.closed.on((shell) => shell === this && reject(new UserError("The window was closed")));
    work.then(resolve, reject);
    return promise.finally(stop);
  }

  async hasFocus(): Promise<boolean> {
    return (await evaluate(this.cdp, "document.hasFocus()")) === true;
  }

  /** Brings the window up to date, and resolves when focus is where it belongs. */
  async sync(): Promise<void> {
    for (this.draw(); this.keyboard.moving; this.draw()) await this.keyboard.moving;
  }

  draw(): void {
    if (this.closed) return;
    this.slots = new Map();
    for (const pane of this.bare ? [this.window.pane] : this.window.workspace.panes) {
      const slot = !pane.buffer.notice && presenters.get(pane.buffer.kind)?.(pane.buffer, pane, this);
      if (slot) this.slots.set(pane, slot);
    }
    const { parts, ...rest } = renderView(this);
    const view: Partial<View> = this.#changes(rest);
    const changedParts = this.#changes(parts);
    if (Object.keys(changedParts).length > 0) view.parts = changedParts;
    if (Object.keys(view).length > 0) this.core.draw(view).catch(ignore);
    // Focusing a frame raises its window, so a page that navigates behind the user's back would take their keys.
    // While the current window is still opening, the keys that come here are meant for it.
    const idle = shells.has(currentWindow()) ? undefined : { id: nowhere, owner: this };
    void this.keyboard.handle({ type: "want", target: this.window === currentWindow() ? this.keyTarget() : idle });
    this.keyboard.settle(currentClaims);
  }

  /** Where keys belong. */
  keyTarget(): Target<KeyOwner> {
    const slot: Slot | undefined = this.window.prompt?.focused ? { id: "prompt" } : this.slots.get(this.window.pane);
    return slot && slot.owner !== false ? { id: slot.id, owner: slot.owner ?? this } : { id: nowhere, owner: this };
  }

  #changes<Fields extends object>(fields: Fields): Partial<Fields> {
    const changed = Object.entries(fields).filter(([name, value]) => {
      const text = typeof value === "string" ? value : JSON.stringify(value);
      return this.#shown.get(name) !== text && this.#shown.set(name, text);
    });
    return Object.fromEntries(changed) as Partial<Fields>;
  }
}
