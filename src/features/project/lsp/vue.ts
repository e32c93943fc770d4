import { ignore } from "keel/core";
import type { Client } from "./client";
import { documents, documentsOf } from "./state";

const command = "typescript.tsserverRequest";

/** Vue's server asks TypeScript's through the editor, and does nothing more until it has an answer, if only null. */
export function relayToTypeScript(client: Client): void {
  const ask = async (question: unknown[]): Promise<unknown> => {
    const all = documentsOf(client).flatMap(({ buffer }) => documents.get(buffer) ?? []);
    for (const other of new Set(all.map((document) => document.client))) {
      await other.inTime(other.started).catch(ignore);
      if (!other.capabilities.executeCommandProvider?.commands.includes(command)) continue;
      for (const document of documentsOf(other)) document.sync();
      return (await other.request<{ body?: unknown }>("workspace/executeCommand", { command, arguments: question }))
        ?.body;
    }
    return undefined;
  };
  client.connection.onNotification("tsserver/request", async ([id, ...question]: unknown[]) =>
    client.notify("tsserver/response", [id, (await ask(question).catch(ignore)) ?? null]),
  );
}
