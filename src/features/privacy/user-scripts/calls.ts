// What a script's world may ask of Bun. The grants are checked here, whatever the world was given.

import { type CDPSession, echo, Hook, openUrl, UserError, type WebBuffer, warn, writeClipboard, z } from "keel/core";
import { answerOf, download, send } from "./connect";
import { vetHost } from "./hosts";
import type { Script } from "./library";
import { storeValue, valuesOf } from "./values";

/** One script in one document. */
export interface World {
  readonly script: Script;
  readonly buffer: WebBuffer;
  readonly cdp: CDPSession;
  readonly contextId: number;
  /** What is sent goes by this, as `contextId` may have passed to the next page by the time that it arrives. */
  readonly uniqueContextId: string;
  readonly origin: string;
  /** The captions of its menu commands. */
  readonly menu: Set<string>;
  /** Whether the script is for this document. It has a world in every one. */
  running: boolean;
}

export const valueChanged = new Hook<[by: World, key: string, json: string | undefined]>("A script stored a value.");

interface Call {
  /** Any of these allows it; with none, every script may call it. */
  readonly grants: readonly string[];
  run(world: World, data: unknown): unknown;
}

function call<Data>(grants: string[], schema: z.ZodType<Data>, run: (world: World, data: Data) => unknown): Call {
  return { grants, run: (world, data) => run(world, schema.parse(data)) };
}

function store(world: World, key: string, json?: string): void {
  storeValue(world.script.id, world.buffer.nosave, key, json);
  valueChanged.emit(world, key, json);
}

function reporting<T>({ script }: World, work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    if (error instanceof UserError) warn(`${script.name}: ${error.message}`);
    throw error;
  });
}

const text = z.string();
const webCall = z.object({
  url: text,
  method: text,
  headers: z.record(text, text),
  body: text.optional(),
  anonymous: z.boolean(),
});
const readers = ["getvalue", "listvalues", "addvaluechangelistener"];

export const readsValues = ({ header }: Script): boolean => readers.some((name) => header.grants.includes(name));

const calls: Record<string, Call> = {
  started: call([], z.unknown(), (world) => {
    world.running = true;
  }),
  failed: call([], text, ({ script }, message) => warn(`${script.name}: ${message.slice(0, 300)}`)),
  values: call(readers, z.unknown(), ({ script, buffer }) => valuesOf(script.id, buffer.nosave)),
  setValue: call(["setvalue"], z.tuple([text, text]), (world, [key, json]) => store(world, key, json)),
  deleteValue: call(["deletevalue"], text, store),
  setClipboard: call(["setclipboard"], text, (_, copied) => writeClipboard(copied)),
  notification: call(["notification"], text, ({ script }, message) => echo(`${script.name}: ${message.slice(0, 300)}`)),
  addMenu: call(["registermenucommand"], text, ({ menu }, caption) => void menu.add(caption)),
  removeMenu: call(["unregistermenucommand"], text, ({ menu }, caption) => void menu.delete(caption)),
  openInTab: call(
    ["openintab"],
    z.object({ url: z.url({ protocol: /^https?$/ }), background: z.boolean() }),
    async ({ buffer }, { url, background }) =>
      void (await openUrl(url, { where: background ? "background" : "new", opener: buffer })),
  ),
  request: call(["xmlhttprequest"], webCall, (world, request) =>
    reporting(world, send(request, world.cdp, (url) => vetHost(world, url)).then(answerOf)),
  ),
  download: call(["download"], webCall.extend({ name: text, contents: text.optional() }), (world, request) =>
    reporting(world, download(request, world.cdp, world.buffer)),
  ),
};

export async function answerCall(world: World, name: string, data: unknown): Promise<unknown> {
  const known = Object.hasOwn(calls, name) ? calls[name] : undefined;
  const { grants } = world.script.header;
  if (!known || (known.grants.length > 0 && !known.grants.some((grant) => grants.includes(grant))))
    throw new UserError(`No @grant line allows ${name}`);
  return known.run(world, data);
}
