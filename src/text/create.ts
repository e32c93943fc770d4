// CodeMirror is loaded when the first text buffer is made.

import { addBuffer } from "../core/buffers";
import type { TextBuffer, TextBufferOptions } from "./buffer";

/** Makes a text buffer, without showing it. */
export function createTextBuffer(options: TextBufferOptions): TextBuffer {
  const { TextBuffer: Made } = require("./buffer") as typeof import("./buffer");
  return addBuffer(new Made(options), options.modes);
}
