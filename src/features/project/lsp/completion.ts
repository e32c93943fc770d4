import { ignore, type TextBuffer, valueWithin } from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { type Completion, type Completions, offerCompletions } from "../../editor/editing/index";
import type { Document, Snapshot } from "./document";
import { changesOf } from "./edits";
import { showSignature } from "./hints";
import { attachQuietly, ready } from "./workspace";

const pauseMs = 60;
const word = /[\p{L}\p{N}_$]*$/u;

/** The buffers whose server had more to offer than it listed. */
const incomplete = new WeakSet<TextBuffer>();

/** Makes an item's other edits, such as an import, which a server may work out only now. */
async function finish(document: Document, item: lsp.CompletionItem, snapshot: Snapshot): Promise<void> {
  const { buffer, client } = document;
  const asks = !item.additionalTextEdits && client.capabilities.completionProvider?.resolveProvider;
  const basis = (asks && document.sent) || snapshot;
  const resolved = asks ? await client.request<lsp.CompletionItem>("completionItem/resolve", item).catch(ignore) : item;
  if (!resolved?.additionalTextEdits?.length || buffer.deleted) return;
  const changes = changesOf(resolved.additionalTextEdits, basis);
  const since = basis.changesSince;
  buffer.dispatch({ changes: since ? changes.map(since, true) : changes });
}

function completionOf(document: Document, item: lsp.CompletionItem, snapshot: Snapshot, from: number): Completion {
  const { textEdit: edit, labelDetails } = item;
  const text = edit?.newText ?? item.insertText ?? item.label;
  const start = edit ? snapshot.region("range" in edit ? edit.range : edit.insert).from : from;
  const shown = item.label.replace(/^[ •]/, "");
  // Some servers label a function with its parameters, which are not to be typed or matched.
  const label = shown.startsWith(`${text}(`) ? text : shown;
  const detail = shown.slice(label.length) || labelDetails?.description || labelDetails?.detail || item.detail;
  return {
    label,
    detail: detail?.split("\n")[0]?.slice(0, 80),
    insert: snapshot.text.sliceString(from, Math.max(from, start)) + text,
    accepted: async (buffer) => {
      if (start < from) buffer.replace(start, from, "");
      await valueWithin(finish(document, item, snapshot), 300);
    },
  };
}

export async function completions(buffer: TextBuffer, position: number): Promise<Completions | undefined> {
  const asked = buffer.makePoint(position);
  // Whatever is wrong with a server has been said once, and the words of the open buffers will do.
  const document = attachQuietly(buffer, true, true) && (await ready(buffer).catch(ignore));
  if (!document) return undefined;
  const { sent } = document;
  const before = sent.text.sliceString(Math.max(asked.line.from, asked.position - 200), asked.position);
  const wordStart = asked.position - (word.exec(before)?.[0].length ?? 0);
  const params = { ...document.at(asked.position), context: { triggerKind: 1 } };
  const answer = await document
    .request<lsp.CompletionList | lsp.CompletionItem[]>("completion", "completionProvider", params)
    .catch(ignore);
  const list = Array.isArray(answer) ? { items: answer, isIncomplete: false } : answer;
  if (!list?.items.length) return undefined;
  incomplete[list.isIncomplete ? "add" : "delete"](buffer);
  const key = ({ sortText, label }: lsp.CompletionItem): string => sortText ?? label;
  const items = list.items.sort((a, b) => (key(a) < key(b) ? -1 : Number(key(a) > key(b))));
  // In a string or a path, the thing to complete starts before the last word.
  const edit = items[0]?.textEdit;
  const start = edit ? sent.region("range" in edit ? edit.range : edit.insert).from : wordStart;
  const from =
    start < wordStart && items[0]?.label.startsWith(sent.text.sliceString(start, wordStart)) ? start : wordStart;
  return { from, items: items.map((item) => completionOf(document, item, sent, from)) };
}

let timer: Timer | undefined;
let asking = false;

/** Offers completions and signatures as the user types, and keeps no key waiting. */
export function afterTyping(buffer: TextBuffer, typed: string): void {
  const client = attachQuietly(buffer, true, true)?.client;
  if (client?.state !== "ready") return;
  const { completionProvider, signatureHelpProvider } = client.capabilities;
  if (signatureHelpProvider?.triggerCharacters?.includes(typed)) showSignature(buffer).catch(ignore);
  clearTimeout(timer);
  if (!completionProvider || !buffer.setting("completeAsYouType")) return;
  const { position } = buffer.point;
  const name = word.exec(buffer.state.sliceDoc(Math.max(0, position - 100), position))?.[0] ?? "";
  const member =
    /^[.:>]$/.test(typed) &&
    completionProvider.triggerCharacters?.includes(typed) &&
    /\w\??(\.|::|->)$|[)\]]\.$/.test(buffer.state.sliceDoc(Math.max(0, position - 4), position));
  if (!member && !/^\D/.test(name)) return;
  const offer = (): void => {
    if (buffer.point.position !== position || (buffer.hasMode("completion-mode") && !incomplete.has(buffer))) return;
    if (asking) {
      timer = setTimeout(offer, pauseMs).unref();
      return;
    }
    asking = true;
    offerCompletions(buffer)
      .catch(ignore)
      .finally(() => {
        asking = false;
      });
  };
  timer = setTimeout(offer, pauseMs).unref();
}
