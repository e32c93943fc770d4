import type { Transaction } from "@codemirror/state";
import { Hook } from "../core/hook";
import type { TextBuffer } from "./buffer";

/** The hooks of text buffers. */
export const textHooks = {
  changed: new Hook<[buffer: TextBuffer, transaction: Transaction]>("A buffer's text changed."),
  moved: new Hook<[buffer: TextBuffer]>("A buffer's point or selection was moved."),
  beforeSelfInsert: new Hook<[buffer: TextBuffer, text: string]>("A typed character is about to be inserted."),
  afterSelfInsert: new Hook<[buffer: TextBuffer, text: string]>("A typed character was inserted."),
  findFile: new Hook<[buffer: TextBuffer]>("A file was read into a new buffer."),
  beforeSave: new Hook<[buffer: TextBuffer]>("A buffer is about to be saved. Edits made now are saved too."),
  afterSave: new Hook<[buffer: TextBuffer]>("A buffer was saved."),
};
