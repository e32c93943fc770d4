// What a server says of the name or the call at the point.

import {
  currentBuffer,
  defineViewModule,
  echo,
  hooks,
  ignore,
  type TextBuffer,
  textHooks,
  type Undo,
  UserError,
} from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { askAll, distinct } from "./ask";
import { problemsAt } from "./diagnostics";
import type { ReadyDocument, Snapshot } from "./document";
import type { Tip } from "./protocol";

const tip = defineViewModule<Tip>(new URL("./tip.client.ts", import.meta.url));

let undos: Undo[] = [];
/** Counts questions, so that a late answer takes no newer tip away. */
let asked = 0;

function hide(): void {
  for (const undo of undos.splice(0)) undo();
}

/** Shows a tip until the point moves, which `moved` may take otherwise. */
function show(buffer: TextBuffer, content: Tip, moved: () => unknown = hide): void {
  hide();
  undos = [
    tip.enable(buffer, content),
    textHooks.moved.on((other) => other === buffer && moved()),
    hooks.bufferShown.on(hide),
    hooks.key.on(({ name }) => (name === "escape" || name === "C-g") && hide()),
  ];
}

function blocksOf(content: lsp.MarkupContent | lsp.MarkedString): Tip["blocks"] {
  if (typeof content !== "string" && !("kind" in content && content.kind === "markdown"))
    return [{ text: content.value.trim(), code: true }];
  return (typeof content === "string" ? content : content.value)
    .split(/^```.*$/m)
    .map((text, index) =>
      index % 2 ? { text: text.trim(), code: true } : { text: text.replace(/^---+$|\\(?=\W)/gm, "").trim() },
    );
}

export async function hover(buffer: TextBuffer): Promise<string> {
  asked++;
  hide();
  const { position } = buffer.point;
  const answers = await askAll(buffer, "hoverProvider", async (document) => {
    const answer = await document.request<lsp.Hover>("hover", "hoverProvider", document.at());
    return [answer?.contents ?? []]
      .flat()
      .flatMap(blocksOf)
      .filter(({ text }) => text);
  });
  const problems = problemsAt(buffer).map(({ message }) => ({ text: message }));
  const blocks = distinct([...problems, ...answers], ({ text }) => text);
  if (blocks.length === 0) throw new UserError("Nothing is known about this");
  const text = blocks.map((block) => block.text).join("\n");
  if (!buffer.view) echo(text);
  else if (buffer.point.position === position) show(buffer, { position, blocks });
  return text;
}

let timer: Timer | undefined;

/** Shows the signature of the call around the point, and follows it from one argument to the next. */
export async function showSignature(buffer: TextBuffer): Promise<string | undefined> {
  const turn = ++asked;
  const { line } = buffer.point;
  const ask = async (document: ReadyDocument): Promise<[lsp.SignatureHelp, Snapshot][]> => {
    const { sent } = document;
    const params = { ...document.at(), context: { triggerKind: 1, isRetrigger: false } };
    const answer = await document.request<lsp.SignatureHelp>("signatureHelp", "signatureHelpProvider", params);
    return answer?.signatures.length ? [[answer, sent]] : [];
  };
  const [[help, sent] = []] = await askAll(buffer, "signatureHelpProvider", ask, 100);
  const signature = help?.signatures[help.activeSignature ?? 0];
  if (turn !== asked) return signature?.label;
  if (!help || !signature || currentBuffer() !== buffer || buffer.point.line.number !== line.number) {
    hide();
    return undefined;
  }
  const { label: text, parameters = [] } = signature;
  const label = parameters[signature.activeParameter ?? help.activeParameter ?? 0]?.label ?? "";
  const start = typeof label === "string" ? Math.max(0, text.indexOf(label, text.indexOf("("))) : 0;
  const strong = typeof label === "string" ? ([start, start + label.length] as const) : label;
  const position = line.from + Math.max(0, line.text.search(/\S/));
  const again = (): unknown =>
    buffer.point.line.number === line.number ? showSignature(buffer).catch(ignore) : hide();
  show(buffer, { position, blocks: [{ text, code: true, strong }] }, () => {
    clearTimeout(timer);
    timer = setTimeout(again, 80).unref();
  });
  undos.push(() => clearTimeout(timer));
  // What was typed while the server answered may have closed the call.
  if (sent?.changesSince) void again();
  return text;
}
