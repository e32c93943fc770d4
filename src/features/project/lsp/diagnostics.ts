import { currentBuffer, defineFace, echo, flash, type Point, type TextBuffer, textHooks, UserError } from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { openPeek } from "../peek/index";
import { projectRoot } from "../project/index";
import type { Document, Snapshot } from "./document";
import { documents, tallies } from "./state";

const layer = "diagnostics";
const mostMarked = 1000;
const severities = ["error", "warning", "note", "hint"] as const;
const colours = { error: "error", warning: "warning", note: "accent", hint: "muted" };

for (const [name, colour] of Object.entries(colours)) {
  const line = name === "hint" ? "dotted" : "wavy";
  defineFace(
    `diagnostic-${name}`,
    `text-decoration: underline ${line} var(--${colour}) 1px; text-underline-offset: 3px; text-decoration-skip-ink: none`,
  );
}

export interface Problem {
  readonly from: Point;
  readonly to: Point;
  readonly severity: (typeof severities)[number];
  readonly message: string;
  readonly original: lsp.Diagnostic;
  readonly document: Document;
}

/** A server may both send diagnostics and answer with others when it is asked. */
type Channel = "pushed" | "pulled";

const problems = new WeakMap<Document, Partial<Record<Channel, Problem[]>>>();

export function problemsOf(buffer: TextBuffer): Problem[] {
  return (documents.get(buffer) ?? [])
    .flatMap((document) => Object.values(problems.get(document) ?? {}).flat())
    .sort((a, b) => a.from.position - b.from.position);
}

export function clearDiagnostics(document: Document): void {
  if (problems.delete(document)) mark(document.buffer);
}

export function setDiagnostics(
  document: Document,
  channel: Channel,
  list: readonly lsp.Diagnostic[],
  snapshot: Snapshot,
): void {
  const { buffer } = document;
  const since = snapshot.changesSince;
  const pointAt = (offset: number): Point => buffer.makePoint(since?.mapPos(offset) ?? offset);
  const made = list.slice(0, mostMarked).map((original): Problem => {
    const { from, to } = snapshot.region(original.range);
    const message = typeof original.message === "string" ? original.message : original.message.value;
    return {
      from: pointAt(from),
      to: pointAt(to),
      severity: severities[(original.severity ?? 1) - 1] ?? "error",
      message,
      original,
      document,
    };
  });
  problems.set(document, { ...problems.get(document), [channel]: made });
  mark(buffer);
}

function mark(buffer: TextBuffer): void {
  const all = problemsOf(buffer);
  buffer.properties.clear(layer);
  for (const { from, to, severity, message } of all) {
    // One that has no width marks the character before it.
    const start = Math.max(0, Math.min(from.position, to.position - 1));
    buffer.properties.put(
      start,
      Math.min(buffer.length, Math.max(to.position, start + 1)),
      { face: `diagnostic-${severity}`, tooltip: message },
      layer,
    );
  }
  const count = (wanted: string): number => all.filter(({ severity }) => severity === wanted).length;
  tallies.set(buffer, [count("error"), count("warning")]);
}

export async function pullDiagnostics(document: Document): Promise<void> {
  const { sent, client, buffer } = document;
  if (!sent || !client.capabilities.diagnosticProvider || client.state !== "ready") return;
  const report = await document.request<lsp.DocumentDiagnosticReport>("diagnostic", "diagnosticProvider");
  if (report?.kind === "full" && sent === document.sent && documents.get(buffer)?.includes(document))
    setDiagnostics(document, "pulled", report.items, sent);
}

/** Where a buffer has several servers, it says whose opinion this is. */
function describe({ severity, message, document: { buffer, client } }: Problem): string {
  const whose = documents.get(buffer)?.length === 1 ? "" : ` (${client.name})`;
  return `${severity}: ${message.replace(/\s+/g, " ")}${whose}`;
}

export function problemsAt(buffer: TextBuffer, from = buffer.point.position, to = from): Problem[] {
  return problemsOf(buffer).filter((problem) => problem.from.position <= to && problem.to.position >= from);
}

export async function listDiagnostics({ buffer, file }: Document): Promise<void> {
  const rows = problemsOf(buffer).map((problem) => {
    const { line, column } = problem.from;
    return { file, line: line.number, column: column + 1, text: describe(problem), face: colours[problem.severity] };
  });
  if (rows.length === 0) echo(`No problems are known in ${buffer.name}`);
  else await openPeek({ title: `Problems of ${buffer.name}`, directory: projectRoot(file) }).add(rows);
}

/** Goes round at the ends of the text. */
export function stepToDiagnostic({ buffer }: Document, forward: boolean): void {
  const { point, name } = buffer;
  const all = problemsOf(buffer);
  const found = forward
    ? (all.find(({ from }) => from.position > point.position) ?? all[0])
    : (all.findLast(({ from }) => from.position < point.position) ?? all.at(-1));
  if (!found) throw new UserError(`No problems are known in ${name}`);
  point.moveTo(found.from);
  echo(describe(found));
}

let explained: Problem | undefined;

textHooks.moved.on("explain the problem at the point", (buffer) => {
  if (!documents.has(buffer) || buffer !== currentBuffer()) return;
  const here = problemsAt(buffer).find(({ severity }) => severity !== "hint");
  if (here || explained) flash(here && describe(here));
  explained = here;
});
