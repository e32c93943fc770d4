// Turns what Chromium reports into text and stack frames.

import type { Protocol } from "keel/core";
import type { Said } from "./log";

/** A place in a script as the page has it. Lines and columns count from 1. */
export interface StackFrame {
  readonly name: string;
  readonly url: string;
  readonly line: number;
  readonly column: number;
}

export interface ConsoleMessage {
  readonly level: "error" | "warning" | "log" | "debug";
  readonly text: string;
  readonly frames: readonly StackFrame[];
}

type Value = Protocol.Runtime.RemoteObject;

const mostFrames = 20;
const frameLine = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;

function showPreview({
  subtype,
  description = "",
  properties,
  entries,
  overflow,
}: Protocol.Runtime.ObjectPreview): string {
  const list = (items: string[]): string => [...items, ...(overflow ? ["…"] : [])].join(", ");
  const shown = properties.map(({ name, type, value = "…" }) => {
    const text = type === "string" ? JSON.stringify(value) : type === "function" ? "ƒ" : value;
    return /array/.test(subtype ?? "") && /^\d+$/.test(name) ? text : `${name}: ${text}`;
  });
  if (/^(typed)?array$/.test(subtype ?? "")) return `[${list(shown)}]`;
  const members = entries?.map(({ key, value }) => (key ? `${key.description} => ` : "") + value.description);
  return `${description === "Object" ? "" : `${description} `}{${list(members ?? shown)}}`;
}

/** An error's description is its stack, whose frames are listed apart. */
function show({ type, subtype, value, description, preview }: Value): string {
  if (subtype === "error") return (description ?? "").replace(/\n\s+at .*/g, "");
  if (type === "object" && preview && !/^(node|date|regexp)$/.test(subtype ?? "")) return showPreview(preview);
  return description ?? String(value);
}

/** V8 has already converted the values for `%d` and the like. */
function format([first, ...rest]: readonly Value[]): string {
  if (!first) return "";
  const fill = (whole: string): string => {
    const value = whole === "%%" ? undefined : rest.shift();
    return value ? (whole === "%c" ? "" : show(value)) : whole.replace("%%", "%");
  };
  const head = first.type === "string" && rest.length > 0 ? show(first).replace(/%[sdifoOc%]/g, fill) : show(first);
  return [head, ...rest.map(show)].join(" ");
}

function framesOfError(values: readonly (Value | undefined)[]): StackFrame[] | undefined {
  const stack = values.find((value) => value?.subtype === "error")?.description ?? "";
  const frames = stack.split("\n").flatMap((text) => {
    const [, name = "", url, line, column] = (text.length < 2000 && frameLine.exec(text)) || [];
    return url && !url.includes("<anonymous>") ? [{ name, url, line: Number(line), column: Number(column) }] : [];
  });
  return frames.length > 0 ? frames.slice(0, mostFrames) : undefined;
}

type Position = { url?: string; lineNumber?: number; columnNumber?: number; functionName?: string };

function framesOf(trace: Protocol.Runtime.StackTrace | undefined, otherwise: Position = {}): StackFrame[] {
  const positions: Position[] = trace?.callFrames.length ? trace.callFrames : [otherwise];
  return positions
    .slice(0, mostFrames)
    .flatMap(({ functionName: name = "", url, lineNumber, columnNumber = 0 }) =>
      url && lineNumber !== undefined ? [{ name, url, line: lineNumber + 1, column: columnNumber + 1 }] : [],
    );
}

const levels: Record<string, ConsoleMessage["level"]> = {
  error: "error",
  assert: "error",
  warning: "warning",
  debug: "debug",
  verbose: "debug",
};

export function messageOf(said: Said): ConsoleMessage | undefined {
  if ("thrown" in said) {
    const { thrown } = said;
    const { exception, text } = thrown;
    const frames = framesOfError([exception]) ?? framesOf(thrown.stackTrace, thrown);
    const lead = /^Uncaught( \(in promise\))?/.exec(text)?.[0];
    return { level: "error", text: exception ? `${lead ?? "Uncaught"} ${show(exception)}` : text, frames };
  }
  if ("entry" in said) {
    const { entry } = said;
    const text = entry.source === "network" && entry.url ? `${entry.text}: ${entry.url}` : entry.text;
    return { level: levels[entry.level] ?? "log", text, frames: framesOf(entry.stackTrace, entry) };
  }
  const { type, args, stackTrace } = said.call;
  if (type === "endGroup" || type === "clear") return undefined;
  const level = levels[type] ?? "log";
  const frames = framesOf(stackTrace).slice(0, level === "error" || type === "trace" ? mostFrames : 1);
  return {
    level,
    text: (type === "assert" ? "Assertion failed: " : "") + format(args),
    frames: framesOfError(args) ?? frames,
  };
}
