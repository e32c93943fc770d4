import { UserError } from "./errors";
import { hooks } from "./hooks";
import type { Claims, Key } from "./key";
import { reportError } from "./message";
import { type Cleanup, fits, type Mode, modeAdvice, modeLineage, modes } from "./mode";
import { removeFrom, type Undo } from "./owner";
import { redraw } from "./redraw";
import {
  configure,
  forgetScope,
  resolveSetting,
  type SettingName,
  type Settings,
  type SettingValues,
} from "./settings";

export type BufferKind = "buffer" | "document-buffer" | "web-buffer" | "text-buffer" | "prompt-buffer";

/** Shown in a pane in place of a buffer that cannot be shown. */
export interface Notice {
  readonly title: string;
  readonly detail: string;
  readonly actions: readonly { label: string; command: string }[];
}

let lastId = 0;

/** Whatever a pane or a prompt shows. It has modes, and settings of its own. */
export abstract class Buffer {
  readonly id = ++lastId;
  /** From the most general to the buffer's own. Settings cascade along it. */
  abstract readonly kinds: readonly BufferKind[];
  abstract readonly title: string;
  /** Where the contents come from: a URL, a path, or nothing. */
  abstract readonly location: string;
  /** Which keys without a binding must come to Bun all the same. */
  abstract readonly claimsUnbound: Claims["rest"];

  /** The buffer that this one was opened from. */
  opener: Buffer | undefined;
  /** Whether nothing of this buffer may reach the disk. */
  nosave = false;
  /** Whether a page's text field has focus. */
  editing = false;
  notice: Notice | undefined;
  deleted = false;
  /** Buffer-local values of any kind. */
  readonly variables = new Map<string, unknown>();

  readonly #modes: string[] = [];
  #lineage: { from: string; modes: readonly Mode[] } | undefined;
  readonly #cleanups = new Map<string, Promise<Cleanup>>();
  /** The definition that each mode had when it was set up. */
  readonly #definitions = new Map<string, Mode>();

  /** Does what a key does when no keymap binds it. */
  abstract handleKey(key: Key): void | Promise<void>;

  /** Set if something in the buffer gets the first look at bound keys. Resolves to whether it used the key. */
  get keyTaker(): ((key: Key) => Promise<boolean>) | undefined {
    return undefined;
  }

  get takesText(): boolean {
    return true;
  }

  get kind(): BufferKind {
    return this.kinds.at(-1) ?? "buffer";
  }

  /** The names of the modes that are on, newest first. */
  get modes(): readonly string[] {
    return this.#modes;
  }

  /** The modes that are on, newest first, each followed by those that it inherits from. */
  get modeLineage(): readonly Mode[] {
    // Every key and every setting asks for this, many times over.
    const from = `${modes.version} ${this.#modes}`;
    if (this.#lineage?.from !== from) this.#lineage = { from, modes: [...new Set(this.#modes.flatMap(modeLineage))] };
    return this.#lineage.modes;
  }

  get majorMode(): string | undefined {
    return this.#modes.find((name) => modes.find(name)?.major);
  }

  get keyscheme(): string {
    return this.modeLineage.find((mode) => mode.keyscheme)?.keyscheme ?? "cua";
  }

  /** Whether the mode, or one that inherits from it, is on. */
  hasMode(name: string): boolean {
    return this.modeLineage.some((mode) => mode.name === name);
  }

  /** The mode counts as on at once; the promise is for its set-up. A mode whose set-up fails is off again. */
  async enableMode(name: string): Promise<void> {
    const mode = modes.get(name);
    if (this.#modes.includes(name)) return;
    if (!fits(mode, this)) throw new UserError(`${name} works only in a ${mode.kind?.replace("-", " ")}`);
    await modeAdvice.apply(name, { mode: name, buffer: this, enabling: true }, async () => {
      const rival = mode.group && this.#modes.find((other) => modes.find(other)?.group === mode.group);
      this.#modes.splice(rival ? this.#modes.indexOf(rival) : 0, 0, name);
      if (rival) this.disableMode(rival).catch(reportError);
      redraw();
      await this.#setUp(mode);
      mode.enabled.emit(this);
      hooks.modeEnabled.emit(name, this);
    });
  }

  async disableMode(name: string): Promise<void> {
    if (!this.#modes.includes(name)) return;
    await modeAdvice.apply(name, { mode: name, buffer: this, enabling: false }, async () => {
      removeFrom(this.#modes, name);
      redraw();
      await this.#cleanUp(name);
      modes.find(name)?.disabled.emit(this);
      hooks.modeDisabled.emit(name, this);
    });
  }

  /** Sets up afresh, in their places, the modes that were defined again, and turns off those that no longer are. */
  async refreshModes(): Promise<void> {
    for (const name of [...this.#modes]) {
      const mode = modes.find(name);
      if (mode === this.#definitions.get(name)) continue;
      const renewed = mode ? this.#cleanUp(name).then(() => this.#setUp(mode)) : this.disableMode(name);
      await renewed.catch(reportError);
    }
  }

  async #setUp(mode: Mode): Promise<void> {
    const setup = (async () => mode.enable?.(this))();
    this.#definitions.set(mode.name, mode);
    this.#cleanups.set(
      mode.name,
      setup.catch(() => removeFrom(this.#modes, mode.name)),
    );
    await setup.finally(redraw);
  }

  async #cleanUp(name: string): Promise<void> {
    const setup = this.#cleanups.get(name);
    this.#cleanups.delete(name);
    const cleanup = await setup;
    if (typeof cleanup === "function") await cleanup();
  }

  setting<Name extends SettingName>(name: Name): Settings[Name] {
    const oldestFirst = this.modeLineage.map((mode) => mode.name).reverse();
    return resolveSetting(name, [...this.kinds, ...oldestFirst, this]);
  }

  /** Changes settings for this buffer alone. */
  configure(values: SettingValues): Undo {
    return configure(this, values);
  }

  /** Turns on the default modes, then `extra`. */
  start(extra: readonly string[] = []): void {
    const defaults = this.setting("defaultModes").filter((name) => {
      const mode = modes.find(name);
      return !mode || fits(mode, this);
    });
    for (const name of [...defaults, ...extra]) this.enableMode(name).catch(reportError);
    hooks.bufferCreated.emit(this);
  }

  /** Frees what the buffer holds. To close a buffer, call `deleteBuffer`. */
  dispose(): void {
    this.deleted = true;
    for (const name of [...this.#modes]) this.disableMode(name).catch(reportError);
    forgetScope(this);
  }
}
