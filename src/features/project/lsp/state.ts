import type { TextBuffer } from "keel/core";
import type { Document } from "./document";

/** The buffers that a server has. */
export const documents = new Map<TextBuffer, Document>();

/** How many errors, and how many warnings, each of them has. */
export const tallies = new WeakMap<TextBuffer, readonly [errors: number, warnings: number]>();
