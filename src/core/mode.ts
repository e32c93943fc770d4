import { type Advice, AdviceTable } from "./advice";
import type { Buffer, BufferKind } from "./buffer";
import type { Hook } from "./hook";
import type { Key } from "./key";
import type { KeyTable } from "./keyscheme";
import type { Undo } from "./owner";
import { Registry } from "./registry";

/** Undoes what was set up. Anything but a function means that there is nothing to undo. */
export type Cleanup = unknown;

export interface ModeSpec<B extends Buffer = Buffer> {
  readonly name: string;
  readonly doc: string;
  /** The kind of buffer that the mode is for. Any, if absent. */
  readonly kind?: BufferKind;
  /** A buffer has one major mode at a time. */
  readonly major?: boolean;
  /** A buffer has one mode of a group at a time; the newcomer takes the other's place in the order. */
  readonly group?: string;
  /** A mode whose keys, command methods and settings this one inherits. */
  readonly parent?: string;
  /** What the status buffer shows: by default the name without `-mode`; `false` for nothing. */
  readonly label?: string | false | ((buffer: B) => string);
  /** The keyscheme that the buffer uses while the mode is on. */
  readonly keyscheme?: string;
  /** While the mode is on, only its own keys and the override map apply. */
  readonly exclusive?: boolean;
  readonly keys?: KeyTable;
  /** Its keys apply only while this holds. */
  keysWhen?(buffer: B): boolean;
  /** Keys, such as `tab`, that are looked up even while a text field, which would otherwise get them, has focus. */
  readonly fieldKeys?: readonly string[];
  /** Sets the mode up in a buffer. It may return, or resolve to, a function that undoes this. */
  enable?(buffer: B): Cleanup;
  /** Gets keys that no keymap binds, and returns whether it used them. */
  unboundKey?(key: Key, buffer: B): boolean | Promise<boolean>;
}

export interface Mode extends ModeSpec {
  readonly enabled: Hook<[buffer: Buffer]>;
  readonly disabled: Hook<[buffer: Buffer]>;
}

export interface ModeChange {
  readonly mode: string;
  readonly buffer: Buffer;
  readonly enabling: boolean;
}

/** All modes: `modes.list()`, or `modes.find(name)` for one. */
export const modes = new Registry<Mode>("mode");
export const modeAdvice = new AdviceTable<ModeChange>();

export function fits(mode: Mode, buffer: Buffer): boolean {
  return !mode.kind || buffer.kinds.includes(mode.kind);
}

/** A mode, then its ancestors. Empty for a mode that is no longer defined. */
export function modeLineage(name: string | undefined): Mode[] {
  const mode = name === undefined ? undefined : modes.find(name);
  return mode ? [mode, ...modeLineage(mode.parent)] : [];
}

/** Runs code around the turning on and off of a mode, or of all with `*`. */
export function adviseMode(mode: string, advice: Advice<ModeChange>): Undo {
  return modeAdvice.add(mode, advice);
}
