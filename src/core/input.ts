import {
  type Activity,
  asActivity,
  awaitUser,
  currentActivity,
  detached,
  holdKeys,
  keysMayGo,
  pageLimitMs,
  untilActivities,
  witnessActivities,
} from "./activity";
import type { Buffer } from "./buffer";
import { runWith } from "./command";
import { Cancelled } from "./errors";
import { hooks } from "./hooks";
import { outsideCommands } from "./invocation";
import { type Claims, type Key, parseKeys } from "./key";
import type { Binding } from "./keymap";
import { claimsOf, type Lookup, lookupKey, swallowsUnbound, yieldsKey } from "./lookup";
import { flash, reportError, warn } from "./message";
import { pressedAs, remapKey } from "./modifiers";
import { redraw } from "./redraw";
import { isSkipped } from "./skip";
import { valueWithin } from "./time";
import { inputBuffer } from "./window";

interface Queued {
  readonly key: Key;
  readonly at: number;
  /** Collects the commands that the key starts or resumes. */
  readonly touched?: Set<Activity>;
  readonly taken?: () => void;
}

/** The keys of an unfinished sequence, and the numeric prefix before them. */
export interface Pending {
  readonly sequence: string;
  readonly count: number | undefined;
}

const escapeMs = 2000;

const queue: Queued[] = [];
const readers: ((key: Key) => void)[] = [];
let draining = false;
let sequence = "";
let lapse: Timer | undefined;
let lastDoneAt = 0;
let count: { value: number; takesDigits: boolean } | undefined;

export function pendingInput(): Pending {
  return { sequence, count: count?.value };
}

/** Gives the next command a numeric prefix. Digits typed next extend it, or with `provisional` replace it. */
export function setCount(value: number, { provisional = false } = {}): void {
  count = { value, takesDigits: !provisional };
}

/** Whether the next character is a command, or part of one, and not text. */
export function takesCommands(buffer: Buffer): boolean {
  return (!!sequence && !lapse) || !!count || readers.length > 0 || swallowsUnbound(buffer) || !buffer.takesText;
}

/** What the focused surface must claim, or nothing while keys are still being worked through. */
export function currentClaims(): Claims | undefined {
  if (draining) return undefined;
  if (takesCommands(inputBuffer())) return { keys: [], rest: "all", commands: true };
  if (sequence) return { keys: [], rest: "all" };
  const { keys, rest } = claimsOf(inputBuffer());
  return { keys: pressedAs(keys), rest };
}

function runBinding(binding: Binding, key: Key, times: number | undefined): Promise<unknown> {
  if (typeof binding === "function") return asActivity(binding);
  const [name, ...args] = typeof binding === "string" ? [binding] : binding;
  return runWith({ key, count: times, interactive: true }, name, ...args);
}

async function runUnbound(key: Key, buffer: Buffer, times = 1): Promise<void> {
  for (const mode of buffer.modeLineage) if (mode.unboundKey && (await mode.unboundKey(key, buffer))) return;
  if (swallowsUnbound(buffer) && key.name !== "escape") return;
  for (let left = times; left > 0; left--) await buffer.handleKey(key);
}

/** Escape may begin a sequence in a page, but the page has a use for it too, and so the sequence soon lapses. */
function shareEscape(key: Key, buffer: Buffer): void {
  asActivity(() => buffer.handleKey(key)).catch(reportError);
  lapse = setTimeout(() => {
    [sequence, lapse] = ["", undefined];
    redraw();
  }, escapeMs).unref();
}

function obey(key: Key, buffer: Buffer, found: Lookup | undefined): Promise<unknown> | undefined {
  const prefix = sequence;
  sequence = found && found.binding === undefined ? found.sequence : "";
  if (sequence === "escape" && buffer.kind === "web-buffer") shareEscape(key, buffer);
  if (sequence) return undefined;

  const times = count?.value;
  count = undefined;
  if (found?.binding !== undefined) return runBinding(found.binding, key, times);
  if (!prefix) return asActivity(() => holdKeys(runUnbound(key, buffer, times), pageLimitMs));
  if (key.name !== "escape" && key.name !== "C-g") warn(`${prefix} ${key.name} is not bound`);
  return undefined;
}

/** Adds a digit or a minus sign to the pending count, and returns whether the key is one. */
function extendsCount({ name }: Key): boolean {
  const [, typed] = /^(?:M-)?([\d-])$/.exec(name) ?? [];
  if (!count || !typed || (typed === "-" && count.takesDigits)) return false;
  const sign = count.value < 0 ? -1 : 1;
  if (typed === "-") setCount(-sign, { provisional: true });
  else setCount(sign * Math.min(Number(`${count.takesDigits ? Math.abs(count.value) : ""}${typed}`), 1_000_000));
  return true;
}

function take(key: Key): Promise<unknown> | undefined {
  hooks.key.emit(key);
  const reader = readers.pop();
  if (reader) return void reader(key);

  flash();
  const buffer = inputBuffer();
  if (!sequence && extendsCount(key)) return undefined;
  if (lapse && !lookupKey(buffer, key, sequence)) sequence = "";
  clearTimeout(lapse);
  lapse = undefined;
  const found = lookupKey(buffer, key, sequence);
  const offer = found && !sequence && !count && buffer.keyTaker;
  if (!offer || !yieldsKey(buffer, found.sequence)) return obey(key, buffer, found);
  return asActivity(async () => {
    const isUsed = await holdKeys(valueWithin(offer(key), pageLimitMs));
    if (isUsed === false) await obey(key, buffer, found);
  });
}

async function drain(): Promise<void> {
  if (draining) return;
  draining = true;
  // Waiting first also lets a `press` inside a command put all its keys in before one is taken.
  await untilActivities(keysMayGo);
  for (let item = queue.shift(); item; item = queue.shift()) {
    witnessActivities(item.touched);
    if (!isSkipped(item.key, item.at - lastDoneAt)) Promise.try(take, item.key).catch(reportError);
    await untilActivities(keysMayGo);
    lastDoneAt = performance.now();
    witnessActivities(undefined);
    item.taken?.();
    await untilActivities(keysMayGo);
  }
  draining = false;
  redraw();
}

function startDraining(): void {
  void detached(() => outsideCommands(drain));
}

/** Queues a key that a surface reported. */
export function feedKey(key: Key): void {
  queue.push({ key: remapKey(key), at: performance.now() });
  startDraining();
}

/**
 * Sends keys through the same queue as real ones. Resolves when the commands that they run have finished or are
 * waiting for the user, to whether none of them failed. Keys that a command presses go before those typed since.
 */
export async function press(keys: string | readonly Key[]): Promise<boolean> {
  const list = typeof keys === "string" ? parseKeys(keys).map((name) => ({ name })) : keys;
  if (list.length === 0) return true;
  const touched = new Set<Activity>();
  const caller = currentActivity();
  const finished = (): boolean =>
    [...touched].every((one) => one === caller || one.state === "done" || (one.state === "waiting" && !one.pressing));
  const nested = caller?.state === "busy";
  if (caller) caller.pressing = true;
  const wake = awaitUser();
  // In the same tick as the last command finishes, so that the caller's next keys go before those typed since.
  const resumed = (): boolean => {
    if (!finished()) return false;
    if (caller) caller.pressing = false;
    wake();
    return true;
  };
  await new Promise<void>((resolve) => {
    const taken = (): void => {
      resumed();
      resolve();
    };
    const items = list.map((key, index) => ({
      key,
      at: performance.now(),
      touched,
      taken: index === list.length - 1 ? taken : undefined,
    }));
    queue.splice(nested ? 0 : queue.length, 0, ...items);
    startDraining();
  });
  await untilActivities(resumed);
  return ![...touched].some(({ failed }) => failed);
}

/** Takes the next key, whatever it is bound to. With `cancellable`, Escape and C-g end the calling command. */
export async function readKey(label?: string, { cancellable = true } = {}): Promise<Key> {
  if (label) flash(label);
  const resume = awaitUser();
  redraw();
  const key = await new Promise<Key>((resolve) => {
    readers.push((pressed) => {
      resume();
      resolve(pressed);
    });
    hooks.readingKey.emit();
  });
  if (label) flash();
  if (cancellable && (key.name === "escape" || key.name === "C-g")) throw new Cancelled();
  return key;
}
