// Macros. They are text in registers, and their keys go through Keel's queue, so that all bindings work in them.

import { type Key, UserError } from "keel/core";
import { isRecording, playKeys, startRecording, stopRecording } from "../editing/key-macros";
import type { Editor } from "./editor";
import { filledRegister } from "./edits/put";
import { feed, nextChar } from "./input";
import { memory } from "./memory";
import { fromKey, keysToText, textToKeys, toKey } from "./notation";
import { setRegister, textOf } from "./registers";
import { publish } from "./selection";

/** Nothing can interrupt a macro that calls itself, so it must end by itself. */
const mostCalls = 20_000;

let recordingTo = "";
/** The keys as they were pressed, which have more to them than a register's text: an input method's words, say. */
const recorded = new Map<string, readonly Key[]>();
/** The keys that are yet to be played, the next one last. */
let playing: { keys: Key[]; calls: number } | undefined;

export const isPlaying = (): boolean => playing !== undefined;

export async function record(ed: Editor, given?: string): Promise<void> {
  if (ed.scripted || playing) return;
  if (isRecording()) {
    const keys = await stopRecording(true);
    const text = keysToText(keys.map((key) => fromKey(key, true)));
    recorded.set(text, keys);
    if (recordingTo) setRegister(recordingTo, { shape: "char", lines: [text] });
    recordingTo = "";
    return;
  }
  const name = given ?? (await nextChar(ed, false));
  if (!/^[a-zA-Z\d"]$/.test(name)) throw new UserError(`A macro cannot be recorded in register ${name}`);
  recordingTo = name;
  await startRecording(name);
}

function* remaining(run: { keys: Key[] }): Generator<Key> {
  for (let key = run.keys.pop(); key; key = run.keys.pop()) yield key;
}

export async function play(ed: Editor, given: string | undefined, count: number): Promise<void> {
  const typed = given ?? (await nextChar(ed, false));
  const name = typed === "@" ? memory.played : typed;
  if (!name) throw new UserError("No macro has been played");
  memory.played = name;
  const text = textOf(await filledRegister(ed, name));
  if (name === ":") {
    for (let left = count; left > 0; left--) await ed.driver.ex(ed, text);
    return;
  }
  const own = textToKeys(text);
  if (own.length * count > 2 ** 24) throw new UserError("The macro is too long");
  const repeated = <T>(keys: readonly T[]): T[] => Array.from({ length: count }, () => keys).flat();
  if (ed.scripted || ed.typeahead.length > 0) return feed(ed, repeated(own), true);
  const keys = repeated(recorded.get(text) ?? own.map(toKey)).reverse();
  if (playing) {
    if (++playing.calls > mostCalls) throw new UserError("The macro calls itself too often");
    playing.keys = playing.keys.concat(keys);
    return;
  }
  const run = { keys, calls: 0 };
  playing = run;
  publish(ed);
  try {
    await playKeys(remaining(run));
  } finally {
    playing = undefined;
  }
}
