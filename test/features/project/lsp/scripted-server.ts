// A language server for what real ones do not do on demand. Its argument gives its capabilities and its answers.

import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";

const script = process.argv[2].replaceAll("ROOT", pathToFileURL(process.cwd()).href);
const { capabilities, answers = {}, unanswered = [], held, relayed } = JSON.parse(script);
const connection = createMessageConnection(
  new StreamMessageReader(process.stdin),
  new StreamMessageWriter(process.stdout),
);

// The `held` method is answered only when a hover is asked for.
const hovered = Promise.withResolvers();

// As Vue's server does, it has its hover's text fetched from TypeScript's.
const relay = Promise.withResolvers();
connection.onNotification("tsserver/response", ([, body]) => relay.resolve({ contents: `relayed: ${body}` }));

connection.onRequest(async (method, params) => {
  if (method === "initialize") return { capabilities };
  if (method === relayed) {
    await connection.sendNotification("tsserver/request", [1, "quickinfo", {}]);
    return relay.promise;
  }
  if (params?.command === "typescript.tsserverRequest") return { body: params.arguments[0] };
  if (method === "workspace/executeCommand") return connection.sendRequest("workspace/applyEdit", params.arguments[0]);
  if (method === "textDocument/hover") hovered.resolve();
  if (method === held) await hovered.promise;
  return unanswered.includes(method) ? new Promise(() => {}) : (answers[method] ?? null);
});
connection.listen();
