import { Cancelled, describeError } from "./errors";
import { redraw } from "./redraw";

export interface Message {
  readonly text: string;
  readonly level: "info" | "warning" | "error";
  readonly time: Date;
  /** What was thrown, for a message that reports an error. */
  readonly error?: unknown;
}

const logLimit = 1000;
const log: Message[] = [];
// Not a Hook: a hook reports its failing handlers through this module.
const listeners = new Set<(message: Message) => void>();
let shown: Message | undefined;

function post(message: Message): void {
  if (log.push(message) > logLimit) log.shift();
  shown = message;
  for (const listener of listeners) listener(message);
  redraw();
}

/** Shows text in the message area and logs it. */
export function echo(text: string): void {
  post({ text: String(text), level: "info", time: new Date() });
}

/** Shows text in the message area as a warning, and logs it. */
export function warn(text: string): void {
  post({ text, level: "warning", time: new Date() });
}

export function reportError(error: unknown, context?: string): void {
  if (error instanceof Cancelled) return;
  const text = describeError(error);
  post({ text: context ? `${context}: ${text}` : text, level: "error", time: new Date(), error });
}

/** Shows passing text, such as progress, without logging it. With no text, empties the message area. */
export function flash(text?: string): void {
  if (text === undefined && !shown) return;
  shown = text === undefined ? undefined : { text, level: "info", time: new Date() };
  redraw();
}

export function currentMessage(): Message | undefined {
  return shown;
}

export function listMessages(): readonly Message[] {
  return log;
}

export function onMessage(listener: (message: Message) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
