// What pages report about keys and the focus.

import { z } from "zod";
import { Frame, pageInbox } from "../chromium/frame";
import { focusSchema, keySchema } from "../chromium/keyboard";
import { Inbox } from "../chromium/messages";
import type { Key } from "../core/key";
import { followClick, hear } from "../shell/input";
import { shellInbox } from "../shell/window";
import { bufferOfFrame } from "./buffer";
import { webHooks } from "./hooks";
import { onPageReport } from "./page-module";

interface Report {
  readonly seq: number;
  readonly key?: Key;
  readonly copy?: number;
}

const lastWords = new Inbox<Frame>();
/** The latest reports that were sent twice, of which one copy has come. */
const halfHeard = new WeakMap<Frame, number[]>();

function isRepeat(frame: Frame, copy: number | undefined): boolean {
  const heard = halfHeard.get(frame) ?? [];
  if (copy === undefined) return false;
  halfHeard.set(frame, [...heard.slice(-500), copy]);
  return heard.includes(copy);
}

for (const [type, given] of Object.entries({ key: keySchema, focus: focusSchema, blur: focusSchema })) {
  const schema: z.ZodType<Report> = given.extend({ copy: z.number().optional() });
  const receive = ({ key, copy }: Report, frame: Frame): void => {
    if (isRepeat(frame, copy)) return;
    if (type === "blur") void frame.shell.keyboard.handle({ type, from: frame });
    else hear(frame.shell, frame, key);
  };
  lastWords.on(type, schema, receive);
  // A frame whose buffer was just closed still has keys to give.
  pageInbox.on(type, schema, (report, document) => {
    if (type !== "blur") {
      document.frame.focused = document;
      document.surface.holds(report.seq);
    }
    receive(report, document.frame);
  });
}

shellInbox.on("lastWords", z.object({ frame: z.string(), message: z.string() }), ({ frame: id, message }, shell) => {
  const { owner } = shell.keyboard;
  const frame = owner instanceof Frame && owner.id === id ? owner : bufferOfFrame(id)?.frame;
  if (frame) lastWords.deliver(message, frame);
});

// The shell sees no event when a click moves the focus from one frame to another, but it knows where the pointer is.
onPageReport("pressed", z.null(), async (_, buffer, { frame }) => {
  const { id, shell } = frame;
  webHooks.pressed.emit(buffer);
  if (shell.keyboard.owner !== frame && (await shell.core.isHovered(id))) followClick(id, shell);
});
