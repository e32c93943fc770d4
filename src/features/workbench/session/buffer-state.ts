// One buffer, to data and back.

import { existsSync } from "node:fs";
import {
  type Buffer,
  createWebBuffer,
  currentProfile,
  isTextBuffer,
  isWebBuffer,
  Registry,
  reportError,
  type Undo,
  UserError,
  type WebBuffer,
  type z,
} from "keel/core";
import { visitFile } from "../files/index";
import type { SavedBuffer } from "./format";

export interface BufferState<State = unknown> {
  readonly name: string;
  /** What was saved is passed over if it does not fit. */
  readonly schema: z.ZodType<State>;
  /** Anything that JSON can hold, or nothing. */
  save(buffer: Buffer): State | undefined;
  /** Runs before a web buffer loads its page. */
  restore(buffer: Buffer, state: State): void;
}

const bufferStates = new Registry<BufferState>("buffer state");

/** Keeps something of each buffer across a restart and `reopen-buffer`. Call `saveSession` when it changes. */
export function defineBufferState<State>(state: BufferState<State>): Undo {
  return bufferStates.add(state);
}

function eachState(use: (state: BufferState) => void): void {
  for (const state of bufferStates.list()) {
    try {
      use(state);
    } catch (error) {
      reportError(error, state.name);
    }
  }
}

function essentials(buffer: Buffer): SavedBuffer | undefined {
  // All that a nosave profile keeps is in memory.
  if (buffer.nosave && !currentProfile().nosave) return undefined;
  if (isWebBuffer(buffer) && !buffer.url.startsWith("blob:"))
    return { url: buffer.url, title: buffer.pageTitle, container: buffer.container };
  if (!isTextBuffer(buffer) || !buffer.file || buffer.temporary) return undefined;
  return { file: buffer.file, title: buffer.title, point: buffer.state.selection.main.head };
}

/** Nothing, for a buffer that must not or cannot come back. */
export function describeBuffer(buffer: Buffer): SavedBuffer | undefined {
  const saved = essentials(buffer);
  if (!saved) return undefined;
  const states: Record<string, unknown> = {};
  eachState(({ name, save }) => {
    states[name] = save(buffer);
  });
  return { ...saved, states };
}

function restoreStates<B extends Buffer>(buffer: B, { states = {} }: SavedBuffer): B {
  eachState(({ name, schema, restore }) => {
    const parsed = states[name] === undefined ? undefined : schema.safeParse(states[name]);
    if (parsed?.success) restore(buffer, parsed.data);
  });
  return buffer;
}

export function reviveWebBuffer(saved: SavedBuffer): WebBuffer {
  const { url, title, container } = saved;
  return restoreStates(createWebBuffer({ url, title, container }), saved);
}

export async function reviveBuffer(saved: SavedBuffer): Promise<Buffer> {
  const { file, point = 0 } = saved;
  if (file === undefined) return reviveWebBuffer(saved);
  if (!existsSync(file)) throw new UserError(`${file} is not there`);
  const buffer = await visitFile(file);
  // A buffer that was open already stays where it is.
  if (buffer.state.selection.main.head === 0) buffer.point.moveTo(Math.min(point, buffer.length));
  return restoreStates(buffer, saved);
}
