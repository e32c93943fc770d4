// Hands what a frame asks for to `webHooks`, and its answer back. What no handler answers is refused.

import { z } from "zod";
import { ignore } from "../core/time";
import type { FrameRequest } from "../shell/protocol";
import { shellInbox } from "../shell/window";
import type { WebBuffer } from "./buffer";
import { webHooks } from "./hooks";
import { bufferOfElement } from "./popups";
import { whileBlocked } from "./watchdog";

const requestSchema: z.ZodType<FrameRequest> = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("dialog"),
    type: z.enum(["alert", "confirm", "prompt"]),
    message: z.string(),
    text: z.string(),
    url: z.string(),
  }),
  z.object({ kind: z.literal("permission"), permission: z.string(), url: z.string() }),
  z.object({
    kind: z.literal("login"),
    url: z.string(),
    realm: z.string(),
    proxy: z.string().optional(),
    forPage: z.boolean(),
  }),
]);

async function answerTo(request: FrameRequest, buffer: WebBuffer): Promise<string[] | undefined> {
  if (request.kind === "permission")
    return (await webHooks.permission.run(request, buffer)) === "allow" ? [] : undefined;
  if (request.kind === "login") {
    const login = await webHooks.login.run(request, buffer);
    return login && [login.username, login.password];
  }
  const answer = await whileBlocked(buffer, webHooks.dialog.run(request, buffer));
  return answer?.accept ? [answer.text ?? ""] : undefined;
}

shellInbox.on(
  "request",
  z.object({ frame: z.string(), id: z.number(), request: requestSchema }),
  async ({ frame, id, request }, shell) => {
    const buffer = await bufferOfElement(frame);
    // A frame without a buffer is one that Keel made in order to download something.
    const unowned = request.kind === "permission" && request.permission === "download" ? [] : undefined;
    await shell.core.answerRequest(id, buffer ? await answerTo(request, buffer) : unowned).catch(ignore);
  },
);

webHooks.frameCreated.on(
  "relay logins",
  ({ id, partition, shell }) => partition.startsWith("scheme-") || shell.core.relayLogins(id).catch(ignore),
);

const retried = new WeakSet<WebBuffer>();

// A popup without an opener sends its request before it has a frame to listen for the challenge. Chromium's own dialog
// comes instead, and would come again in that frame.
webHooks.loadFailed.on("ask for a popup's login", async (buffer, code) => {
  if (code !== "ERR_INVALID_AUTH_CREDENTIALS" || retried.has(buffer)) return;
  retried.add(buffer);
  buffer.unload();
  await buffer.load(buffer.url);
});
