// What can be said of text buffers without loading CodeMirror.

import { fileURLToPath } from "node:url";
import { z } from "zod";
import { moduleUrl } from "../chromium/bundle";
import { Inbox, type Remote, remote } from "../chromium/messages";
import type { Buffer } from "../core/buffer";
import { UserError } from "../core/errors";
import type { Undo } from "../core/owner";
import { redraw } from "../core/redraw";
import { Registry } from "../core/registry";
import { defineSetting } from "../core/settings";
import { currentBuffer } from "../core/window";
import type { TextBuffer } from "./buffer";

declare module "../core/settings" {
  interface FeatureSettings {
    fontSize: number;
    zoom: number;
  }
}

defineSetting({
  name: "fontSize",
  doc: "The size of text in text buffers, in pixels.",
  schema: z.number().min(4),
  default: 14,
});
defineSetting({
  name: "zoom",
  doc: "How much pages and text are magnified.",
  schema: z.number().min(0.25).max(5),
  default: 1,
});

export function isTextBuffer(buffer: Buffer | undefined): buffer is TextBuffer {
  return buffer?.kind === "text-buffer";
}

/** The current buffer. Throws a `UserError` if it is not a text buffer. */
export function currentTextBuffer(): TextBuffer {
  const buffer = currentBuffer();
  if (!isTextBuffer(buffer)) throw new UserError("This needs a text buffer");
  return buffer;
}

const faces = new Registry<{ name: string; css: string }>("face");

/** Gives a name to CSS declarations, for the `face` and `lineFace` properties of text. */
export function defineFace(name: string, css: string): Undo {
  redraw();
  return faces.add({ name, css });
}

export function faceCss(): string {
  return faces
    .list()
    .map(({ name, css }) => `.face-${name} { ${css} }`)
    .join("\n");
}

for (const color of [
  "accent",
  "muted",
  "success",
  "warning",
  "error",
  "keyword",
  "string",
  "number",
  "type",
  "function",
]) {
  defineFace(color, `color: var(--${color})`);
}
defineFace("button", "cursor: pointer");
defineFace(
  "folded",
  "margin-left: 1ch; padding: 0 0.5ch; border-radius: 3px; background: var(--selection); cursor: pointer",
);
defineFace("bold", "font-weight: 700");
defineFace("hanging", "text-indent: 2ch hanging");
defineFace("selected", "background: var(--selection)");
defineFace("highlight", "background: color-mix(in srgb, var(--highlight) 45%, transparent)");

export interface ViewModule<Options, Functions> {
  /**
   * Turns the module's CodeMirror extension on in all views of a buffer, or changes its options. A function gives
   * them afresh for each drawing.
   */
  enable(buffer: TextBuffer, options: Options | (() => Options)): Undo;
  /** The module's functions in the view that has the buffer's point; nothing if the buffer is not on screen. */
  in(buffer: TextBuffer): Remote<Functions> | undefined;
}

/**
 * Declares code that runs in text views. The file's default export, if it has one, takes the options and a `ViewApi`
 * and returns a CodeMirror extension. Its other exports take the `EditorView` before their arguments.
 */
export function defineViewModule<Options extends object = object, Functions = object>(
  file: URL,
): ViewModule<Options, Functions> {
  const url = moduleUrl(fileURLToPath(file));
  return {
    enable(buffer, options) {
      const current = (): unknown => (typeof options === "function" ? options() : options);
      buffer.viewExtensions.set(url, current);
      redraw();
      return () => {
        if (buffer.viewExtensions.get(url) === current) buffer.viewExtensions.delete(url);
        redraw();
      };
    },
    in({ view }) {
      return view && remote((name, args) => view.call(url, name, args));
    },
  };
}

export const viewInbox = new Inbox<TextBuffer>();

/** Handles what a view extension sends. */
export function onViewMessage<Data>(
  type: string,
  schema: z.ZodType<Data>,
  handle: (data: Data, buffer: TextBuffer) => unknown,
): Undo {
  return viewInbox.onModule(type, schema, handle);
}
