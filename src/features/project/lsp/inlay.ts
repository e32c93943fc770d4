// Types and parameter names that a server shows within the text.

import { defineFace, defineViewModule, ignore, onViewMessage, type Region, type Undo, z } from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import type { Document, Snapshot } from "./document";
import { documents } from "./state";

const layer = "inlay-hints";
/** Hints are asked for this many lines on each side of the point, and of the middle of the view. */
const reach = 200;
/** Lines that hold more text than this are minified code, whose thousands of hints would slow each key. */
const densest = 200_000;
const longest = 40;

const viewport = defineViewModule(new URL("./viewport.client.ts", import.meta.url));

defineFace(
  "inlay-hint",
  "color: var(--muted); font-size: 0.88em; border-radius: 3px; background: color-mix(in srgb, var(--muted) 10%, transparent)",
);
defineFace("inlay-left", "margin-left: 0.5ch");
defineFace("inlay-right", "margin-right: 0.5ch");

const showing = new WeakMap<Document, { middle?: number; stop: Undo }>();

/** The form that clangd had before the protocol did. */
interface ClangdHint {
  readonly kind: string;
  readonly position: lsp.Position;
  readonly label: string;
}

async function ask(document: Document, range: lsp.Range): Promise<lsp.InlayHint[]> {
  const { client, uri } = document;
  if (client.capabilities.inlayHintProvider)
    return (await document.request<lsp.InlayHint[]>("inlayHint", "inlayHintProvider", { range })) ?? [];
  const hints = await client.request<ClangdHint[]>("clangd/inlayHints", { textDocument: { uri }, range });
  return (hints ?? []).map((hint) => ({ ...hint, kind: hint.kind === "parameter" ? 2 : 1 }));
}

function stretches({ text }: Snapshot, point: number, middle = point): Region[] {
  const [low, high] = [Math.min(point, middle), Math.max(point, middle)];
  const lines = (first: number, last: number): Region => ({
    from: text.line(Math.min(Math.max(1, first - reach), text.lines)).from,
    to: text.line(Math.min(last + reach, text.lines)).to,
  });
  return high - low > 2 * reach ? [lines(low, low), lines(high, high)] : [lines(low, high)];
}

export function clearInlayHints(document: Document): void {
  showing.get(document)?.stop();
  if (showing.delete(document)) document.buffer.properties.clear(layer);
}

const offersHints = ({ client: { state, capabilities } }: Document): boolean =>
  state === "ready" && Boolean(capabilities.inlayHintProvider || capabilities.clangdInlayHintsProvider);

/** Only the first of a buffer's servers that has hints shows them. */
export async function showInlayHints(document: Document): Promise<void> {
  const { buffer, sent } = document;
  const all = documents.get(buffer) ?? [];
  if (!sent || !buffer.setting("inlayHints") || all.find(offersHints) !== document) return clearInlayHints(document);
  for (const other of all) if (other !== document) clearInlayHints(other);
  const state = showing.get(document) ?? { stop: viewport.enable(buffer, {}) };
  showing.set(document, state);
  const { middle } = state;
  const regions = stretches(sent, buffer.point.line.number, middle).filter(({ from, to }) => to - from <= densest);
  const hints = (await Promise.all(regions.map((region) => ask(document, sent.range(region))))).flat();
  if (showing.get(document) !== state || document.sent !== sent || state.middle !== middle) return;
  const since = sent.changesSince;
  buffer.properties.clear(layer);
  for (const { position, label, kind, paddingLeft, paddingRight } of hints) {
    const whole = (typeof label === "string" ? label : label.map(({ value }) => value).join("")).replace(/\s+/g, " ");
    const text = whole.length > longest ? `${whole.slice(0, longest - 1).toWellFormed()}…` : whole;
    const inset = { text, face: `inlay-hint${paddingLeft ? " inlay-left" : ""}${paddingRight ? " inlay-right" : ""}` };
    const { from } = sent.region({ start: position, end: position });
    const at = since?.mapPos(from, kind === 2 ? -1 : 1) ?? from;
    // A parameter's name belongs to the text after it, and a type to the text before.
    if (at < buffer.length && (kind === 2 || at === 0)) buffer.properties.put(at, at + 1, { before: inset }, layer);
    else if (at > 0) buffer.properties.put(at - 1, at, { after: inset }, layer);
  }
}

onViewMessage("keel:viewport", z.int().min(1), (line, buffer) => {
  for (const document of documents.get(buffer) ?? []) {
    const state = showing.get(document);
    if (!state) continue;
    state.middle = line;
    showInlayHints(document).catch(ignore);
  }
});
