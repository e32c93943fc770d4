// Which of a buffer's servers gets a question.

import { endsWithin, type TextBuffer, UserError } from "keel/core";
import type { Capabilities } from "./client";
import type { Document, ReadyDocument } from "./document";
import { attach, sync } from "./workspace";

/** Once a server has answered, the others get this long. */
const usualGraceMs = 3000;

export async function whenReady(document: Document): Promise<ReadyDocument> {
  const { client } = document;
  if (client.state === "starting") await client.inTime(client.started);
  if (client.state !== "ready") throw new UserError(client.failure ?? `${client.name} has been stopped`);
  sync(client);
  return document as ReadyDocument;
}

function notOffered(asked: readonly Document[], capability: string): UserError {
  const names = asked.map(({ client }) => client.name);
  const what = capability.replace(/Provider$/, "");
  return new UserError(`${names.join(" and ")} ${names.length > 1 ? "do" : "does"} not offer ${what}`);
}

/** Asks the servers that have a capability in turn, until one has an answer. Throws if none could be asked. */
export async function askFirst<Answer>(
  buffer: TextBuffer,
  capability: keyof Capabilities,
  ask: (document: ReadyDocument) => Promise<Answer | undefined>,
): Promise<Answer | undefined> {
  const documents = attach(buffer);
  let failure: unknown;
  let asked = false;
  for (const document of documents) {
    try {
      const ready = await whenReady(document);
      if (!ready.client.capabilities[capability]) continue;
      const answer = await ask(ready);
      if (answer !== undefined) return answer;
      asked = true;
    } catch (error) {
      failure ??= error;
    }
  }
  if (!asked) throw failure ?? notOffered(documents, capability);
  return undefined;
}

/**
 * Asks all the servers that have a capability at once, and joins their answers. Throws if none could be asked.
 * `graceMs` shortens the wait for the others once the preferred server has answered.
 */
export async function askAll<Item>(
  buffer: TextBuffer,
  capability: keyof Capabilities | undefined,
  ask: (document: ReadyDocument) => Promise<readonly Item[]>,
  graceMs = usualGraceMs,
): Promise<Item[]> {
  const documents = attach(buffer);
  const answers: (readonly Item[])[] = [];
  let failure: unknown;
  const some = Promise.withResolvers<void>();
  const asking = documents.map(async (document, index) => {
    try {
      const ready = await whenReady(document);
      if (capability && !ready.client.capabilities[capability]) return;
      answers[index] = await ask(ready);
      if (answers[index].length > 0) some.resolve();
    } catch (error) {
      failure ??= error;
    }
  });
  const all = Promise.all(asking);
  const waits = [some.promise.then(() => endsWithin(all, usualGraceMs))];
  waits.push(Promise.all([some.promise, asking[0]]).then(() => endsWithin(all, graceMs)));
  await Promise.race([all, ...waits]);
  if (answers.length === 0) throw failure ?? notOffered(documents, capability ?? "");
  return answers.flat();
}

/** The first of the items that have each key. */
export function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return [...Map.groupBy(items, keyOf).values()].flatMap((alike) => alike.slice(0, 1));
}
