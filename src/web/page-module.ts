import { fileURLToPath } from "node:url";
import type { z } from "zod";
import { bundle, moduleId } from "../chromium/bundle";
import { type PageDocument, pageInbox } from "../chromium/frame";
import { type Remote, remote } from "../chromium/messages";
import { currentActivity, holdKeys, pageLimitMs } from "../core/activity";
import type { Undo } from "../core/owner";
import type { PageMessages } from "../page/protocol";
import { bufferOfFrame, type WebBuffer } from "./buffer";

export interface PageModule<Methods> {
  /**
   * The module's methods in one document. The first call sends it there. What they return is the page's word.
   * A command's call waits for the keyboard to come back from a prompt, and later keys wait for the call.
   */
  in(document: PageDocument): Remote<Methods>;
  /** A script that defines the module, for `Page.addScriptToEvaluateOnNewDocument` in `pageWorld`. */
  source(): Promise<string>;
}

/** Declares code that runs in pages' isolated world. The file's default export takes a `PageApi` and returns the methods. */
export function definePageModule<Methods>(file: URL): PageModule<Methods> {
  const path = fileURLToPath(file);
  const id = moduleId(path);
  const source = async (): Promise<string> =>
    `keel.define("${id}",(page)=>{const module={exports:{}};${await bundle(path, "cjs", id)}\nreturn module.exports.default(page)});`;
  const call = async (document: PageDocument, method: string, args: unknown[]): Promise<unknown> => {
    const [code] = await Promise.all([source(), currentActivity() && document.frame.arrived()]);
    const prelude = document.modules.has(id) ? "" : code;
    document.modules.add(id);
    return document.call(id, method, args, prelude);
  };
  return { source, in: (document) => remote((method, args) => holdKeys(call(document, method, args), pageLimitMs)) };
}

type PageHandler<Data> = (data: Data, buffer: WebBuffer, document: PageDocument) => unknown;

function withBuffer<Data>(handle: PageHandler<Data>): (data: Data, document: PageDocument) => unknown {
  return (data, document) => {
    const buffer = bufferOfFrame(document.frame.id);
    return buffer && handle(data, buffer, document);
  };
}

/** Handles what a page module sends. A page's renderer may lie, so the schema is all that can be relied on. */
export function onPageMessage<Data>(type: string, schema: z.ZodType<Data>, handle: PageHandler<Data>): Undo {
  return pageInbox.onModule(type, schema, withBuffer(handle));
}

/** Handles what Keel's own page script reports. */
export function onPageReport<Data>(type: keyof PageMessages, schema: z.ZodType<Data>, handle: PageHandler<Data>): Undo {
  return pageInbox.on(type, schema, withBuffer(handle));
}
