// A language server for what real ones do not do on demand. Its argument gives its capabilities and its answers.

import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";

const script = process.argv[2].replaceAll("ROOT", pathToFileURL(process.cwd()).href);
const { capabilities, answers = {}, unanswered = [], held } = JSON.parse(script);
const connection = createMessageConnection(
  new StreamMessageReader(process.stdin),
  new StreamMessageWriter(process.stdout),
);

// The `held` method is answered only when a hover is asked for.
const hovered = Promise.withResolvers();

connection.onRequest(async (method, params) => {
  if (method === "initialize") return { capabilities };
  if (method === "workspace/executeCommand") return connection.sendRequest("workspace/applyEdit", params.arguments[0]);
  if (method === "textDocument/hover") hovered.resolve();
  if (method === held) await hovered.promise;
  return unanswered.includes(method) ? new Promise(() => {}) : (answers[method] ?? null);
});
connection.listen();
