import { currentBuffer, listWindows, showBuffer } from "../core/window";
import { createWebBuffer, isWebBuffer, type WebBuffer, type WebBufferOptions } from "./buffer";

export interface OpenOptions extends Omit<WebBufferOptions, "url"> {
  /** `here` uses the current buffer if it is a web buffer, and otherwise does as `new`. */
  where?: "here" | "new" | "background";
}

/** Loads a URL, and resolves to its buffer when it has loaded. */
export async function openUrl(url: string, { where = "here", ...options }: OpenOptions = {}): Promise<WebBuffer> {
  const current = listWindows().length > 0 || where === "background" ? currentBuffer() : undefined;
  const reuse = where === "here" && isWebBuffer(current);
  const buffer = reuse ? current : createWebBuffer({ url, opener: current, ...options });
  if (!reuse && where !== "background") showBuffer(buffer);
  await buffer.load(url);
  return buffer;
}
