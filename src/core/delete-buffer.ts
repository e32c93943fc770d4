import type { Buffer } from "./buffer";
import { unlistBuffer } from "./buffers";
import { hooks } from "./hooks";
import { redraw } from "./redraw";
import { vacate } from "./window";

/** Closes a buffer, unless a handler of `mayDeleteBuffer` objects. Resolves to whether it did. */
export async function deleteBuffer(buffer: Buffer, { force = false } = {}): Promise<boolean> {
  if (!force && (await hooks.mayDeleteBuffer.run(buffer)) === false) return false;
  if (!unlistBuffer(buffer)) return true;
  vacate(buffer);
  buffer.dispose();
  redraw();
  return true;
}
