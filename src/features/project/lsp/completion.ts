import { undoDepth } from "@codemirror/commands";
import { detached, endsWithin, ignore, type Point, type TextBuffer } from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { type Completion, type Completions, offerCompletions } from "../../editor/editing/index";
import { insertSnippet } from "../../editor/snippets/index";
import { askAll } from "./ask";
import type { Document, ReadyDocument, Snapshot } from "./document";
import { changesOf } from "./edits";
import { showSignature } from "./hints";
import { attachQuietly } from "./workspace";

const pauseMs = 60;
/** A list that opens by itself waits no longer than this for a second server. */
const graceMs = 300;
const word = /[\p{L}\p{N}_$]*$/u;

/** The buffers for which a server had more to offer than was listed. */
const incomplete = new WeakSet<TextBuffer>();
/** Tells `completions` that the list is opening by itself. `trigger` is the sign that made it, if no letter did. */
let opening: { readonly trigger?: string } | undefined;

/** A question, and where in the text that the server had it was put. */
interface Question {
  readonly document: Document;
  readonly snapshot: Snapshot;
  readonly position: number;
  readonly wordStart: number;
}

/** Some of VS Code's own commands are named by many servers. */
function obey({ buffer, client }: Document, { command, arguments: given }: lsp.Command): void {
  if (/triggerSuggest$/.test(command)) offerSoon(buffer);
  else if (/triggerParameterHints$/.test(command)) showSignature(buffer).catch(ignore);
  else if (client.capabilities.executeCommandProvider?.commands.includes(command))
    client.request("workspace/executeCommand", { command, arguments: given }).catch(ignore);
}

/** Makes an item's other edits, such as an import, which a server may work out only now. */
async function finish({ document, snapshot }: Question, item: lsp.CompletionItem): Promise<void> {
  const { buffer, client } = document;
  const { doc } = buffer.state;
  const depth = undoDepth(buffer.state);
  const asks = !item.additionalTextEdits && client.capabilities.completionProvider?.resolveProvider;
  const basis = (asks && document.sent) || snapshot;
  const resolved = asks ? await client.request<lsp.CompletionItem>("completionItem/resolve", item).catch(ignore) : item;
  if (buffer.deleted || undoDepth(buffer.state) < depth) return;
  const untouched = buffer.state.doc === doc;
  if (resolved?.additionalTextEdits?.length) {
    const changes = changesOf(resolved.additionalTextEdits, basis);
    const since = basis.changesSince;
    // However late it comes, it joins the completion's step of undo, if that is still the last.
    const userEvent = undoDepth(buffer.state) === depth ? "input.type.compose" : undefined;
    buffer.dispatch({ changes: since ? changes.map(since, true) : changes, userEvent });
  }
  const command = resolved?.command ?? item.command;
  if (command && untouched) obey(document, command);
}

function completionOf(question: Question, item: lsp.CompletionItem): Completion {
  const { snapshot, position, wordStart } = question;
  const { textEdit: edit, labelDetails } = item;
  const text = edit?.newText ?? item.insertText ?? item.label;
  const { from: start, to: end } = edit
    ? snapshot.region("range" in edit ? edit.range : edit.insert)
    : { from: wordStart, to: position };
  const shown = item.label.replace(/^[ •]/, "");
  // Some servers label a function with its parameters, which are not to be typed or matched.
  const label = [item.filterText, text].find((name) => name && shown.startsWith(`${name}(`)) ?? shown;
  const detail = shown.slice(label.length) || labelDetails?.description || labelDetails?.detail || item.detail;
  const filter = item.filterText ?? label;
  // The thing to complete may start before the last word. A sign that the edit only mends, as `.` to `->`, is not matched.
  const lead = snapshot.text.sliceString(start, Math.max(start, wordStart));
  const from = /^\W+$/.test(lead) && !filter.startsWith(lead) ? wordStart : Math.min(start, position);
  const tail = snapshot.text.sliceString(position, Math.max(position, end));
  const isSnippet = item.insertTextFormat === 2;
  return {
    label,
    filter,
    from,
    detail: detail?.split("\n")[0]?.slice(0, 80),
    insert: text,
    apply: (buffer, typed) => {
      const { to } = buffer.state.selection.main;
      return insertSnippet(buffer, isSnippet ? text : text.replace(/[$}\\]/g, "\\$&"), {
        before: Math.max(0, typed + from - start),
        after: buffer.state.sliceDoc(to, to + tail.length) === tail ? tail.length : 0,
        indent: (item.insertTextMode ?? (isSnippet ? 2 : 1)) === 2,
      });
    },
    accepted: () => finish(question, item),
  };
}

const wordStartAt = ({ buffer, position, line }: Point): number =>
  position - (word.exec(buffer.state.sliceDoc(Math.max(line.from, position - 200), position))?.[0].length ?? 0);

async function listOf(document: ReadyDocument, asked: Point, trigger?: string): Promise<[Completion[], boolean]> {
  if (trigger && !document.client.capabilities.completionProvider?.triggerCharacters?.includes(trigger))
    return [[], true];
  const question = { document, snapshot: document.sent, position: asked.position, wordStart: wordStartAt(asked) };
  const context = trigger ? { triggerKind: 2, triggerCharacter: trigger } : { triggerKind: 1 };
  const params = { ...document.at(asked.position), context };
  const answer = await document.request<lsp.CompletionList | lsp.CompletionItem[]>(
    "completion",
    "completionProvider",
    params,
  );
  const { items = [], isIncomplete = false } = Array.isArray(answer) ? { items: answer } : (answer ?? {});
  const key = ({ sortText, label }: lsp.CompletionItem): string => sortText ?? label;
  items.sort((a, b) => (key(a) < key(b) ? -1 : Number(key(a) > key(b))));
  return [items.map((item) => completionOf(question, item)), !isIncomplete];
}

export async function completions(buffer: TextBuffer, position: number): Promise<Completions | undefined> {
  const unasked = opening;
  const documents = attachQuietly(buffer, true, true);
  if (documents.length === 0) return undefined;
  const asked = buffer.makePoint(position);
  const from = wordStartAt(asked);
  const trigger = unasked?.trigger;
  let open = documents.filter(
    ({ client }) => client.state === "starting" || client.capabilities.completionProvider,
  ).length;
  const ask = async (document: ReadyDocument): Promise<Completion[][]> => {
    const [items, whole] = await listOf(document, asked, trigger);
    if (whole) open--;
    return items.length > 0 ? [items] : [];
  };
  // Whatever is wrong with a server has been said once, and the words of the open buffers will do.
  const lists = (await askAll(buffer, "completionProvider", ask, unasked && graceMs).catch(ignore)) ?? [];
  incomplete[open > 0 ? "add" : "delete"](buffer);
  // One server may offer a name twice, from two modules. What a second server repeats is left out.
  const items = lists.reduce((all, more) => {
    const seen = new Set(all.map(({ filter }) => filter));
    return all.concat(more.filter(({ filter }) => !seen.has(filter)));
  }, []);
  return items.length > 0 ? { from, items } : undefined;
}

let timer: Timer | undefined;
let asking = false;

function offerSoon(buffer: TextBuffer, trigger?: string): void {
  clearTimeout(timer);
  if (!buffer.setting("completeAsYouType")) return;
  const { position } = buffer.point;
  const offer = (): void => {
    if (buffer.deleted || buffer.point.position !== position) return;
    if (buffer.hasMode("completion-mode") && !incomplete.has(buffer) && !trigger) return;
    if (asking) {
      timer = setTimeout(offer, pauseMs).unref();
      return;
    }
    [asking, opening] = [true, { trigger }];
    // One question at a time, unless it is never answered.
    void endsWithin(offerCompletions(buffer), 2000).then(() => {
      asking = false;
    });
    opening = undefined;
  };
  timer = detached(() => setTimeout(offer, pauseMs).unref());
}

/** Offers completions and signatures as the user types, and keeps no key waiting. */
export function afterTyping(buffer: TextBuffer, typed: string): void {
  const offers = attachQuietly(buffer, true, true).flatMap(({ client }) =>
    client.state === "ready" ? client.capabilities : [],
  );
  if (offers.some(({ signatureHelpProvider: help }) => help?.triggerCharacters?.includes(typed)))
    showSignature(buffer).catch(ignore);
  clearTimeout(timer);
  const providers = offers.flatMap(({ completionProvider }) => completionProvider ?? []);
  if (providers.length === 0) return;
  const { position } = buffer.point;
  const before = buffer.state.sliceDoc(Math.max(0, position - 100), position);
  if (/^\D/.test(word.exec(before)?.[0] ?? "")) {
    // A list that opened over a snippet's field would take the Tab that is meant for the next one.
    if (!buffer.hasMode("snippet-mode") || buffer.hasMode("completion-mode")) offerSoon(buffer);
    return;
  }
  // After a member's sign, or one that starts a tag, a string, a path or a rule.
  const starts = /[^\W\d]\w*[?!]?(\.|::|->)$|[)\]]\.$|[</@#]$|(^|[^\w"'.!?])["']$/.test(before);
  if (starts && providers.some(({ triggerCharacters }) => triggerCharacters?.includes(typed))) offerSoon(buffer, typed);
}
