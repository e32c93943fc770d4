// The text buffer that shows a page's log.

import { Transaction } from "@codemirror/state";
import {
  type Content,
  coalesced,
  createTextBuffer,
  currentWindow,
  deleteBuffer,
  detached,
  focusPane,
  holdKeys,
  hooks,
  ignore,
  reportError,
  splitPane,
  type TextBuffer,
  UserError,
  valueWithin,
  type WebBuffer,
} from "keel/core";
import { type Entry, logged, logOf } from "./log";
import { messageOf, type StackFrame } from "./message";
import { namesOf } from "./project";
import { type Origin, originOf, watchScripts } from "./scripts";
import { visitOrigin } from "./visit";

const faces = { error: "error", warning: "warning", debug: "muted", log: undefined };
const marks = { error: "✕", warning: "!", debug: "·", log: "›" };
/** A frame whose map takes longer is listed as the script has it. Return on it still waits for the map. */
const mapWaitMs = 1500;
/** A page that logs without pause is drawn in batches. */
const batchMs = 40;

const consoles = new Map<WebBuffer, TextBuffer>();

async function frameLine({ cdp }: Entry, frame: StackFrame, page: WebBuffer): Promise<Content> {
  const origin: Promise<Origin> = originOf(cdp, frame);
  const { url, line, column } = (await valueWithin(origin, mapWaitMs)) ?? frame;
  const place = `${namesOf(url).slice(-4).join("/")}:${line}:${column}`;
  const text = `    at ${frame.name ? `${frame.name} (${place})` : place}`.replace(/\p{Cc}/gu, " ");
  const button = async (): Promise<void> => visitOrigin(await holdKeys(origin), page);
  return { text: `${text}\n`, properties: { face: "button muted", tooltip: url, button } };
}

async function contentOf(entry: Entry, page: WebBuffer): Promise<Content[]> {
  const message = messageOf(entry);
  if (!message) return [];
  const { level, text } = message;
  const frames = await Promise.all(message.frames.map((frame) => frameLine(entry, frame, page)));
  const head = `${marks[level]} ${text.replace(/\r?\n/g, "\n  ")}\n`;
  return [{ text: head, properties: { face: faces[level] } }, ...frames];
}

/** Makes the function that brings the text up to date with the log, changing only its two ends. */
function painter(buffer: TextBuffer, page: WebBuffer): () => Promise<void> {
  const lengths = new Map<Entry, number>();
  return coalesced(async () => {
    const log = new Set(logOf(page));
    const added = [...log].filter((entry) => !lengths.has(entry));
    const contents = await Promise.all(added.map((entry) => contentOf(entry, page)));
    if (buffer.deleted) return;
    const atEnd = buffer.point.position === buffer.length;
    let dropped = 0;
    for (const [entry, length] of lengths) if (!log.has(entry) && lengths.delete(entry)) dropped += length;
    if (lengths.size === 0) buffer.setContent([]);
    else if (dropped > 0)
      buffer.withoutReadOnly(() =>
        buffer.dispatch({ changes: { from: 0, to: dropped }, annotations: Transaction.addToHistory.of(false) }),
      );
    for (const [index, entry] of added.entries()) {
      const sizes = (contents[index] ?? []).map((piece) => (typeof piece === "string" ? piece : piece.text).length);
      lengths.set(
        entry,
        sizes.reduce((sum, size) => sum + size, 0),
      );
    }
    buffer.append(contents.flat());
    buffer.markSaved();
    if (atEnd) buffer.dispatch({ selection: { anchor: buffer.length }, scrollIntoView: true });
  });
}

async function newConsole(page: WebBuffer): Promise<TextBuffer> {
  const name = `Console of ${page.title}`;
  const buffer = createTextBuffer({ name, readOnly: true, temporary: true, opener: page, modes: ["console-mode"] });
  buffer.nosave = page.nosave;
  consoles.set(page, buffer);
  const paint = painter(buffer, page);
  const watching = page.withFrame(watchScripts);
  let timer: Timer | undefined;
  const repaint = (): void => {
    timer = undefined;
    paint().catch(reportError);
  };
  const stopPainting = logged.on((other) => {
    if (other === page && !timer) timer = detached(() => setTimeout(repaint, batchMs));
  });
  const stop = hooks.bufferDeleted.on((closed) => {
    if (closed === page) return deleteBuffer(buffer, { force: true });
    if (closed !== buffer) return undefined;
    stop();
    stopPainting();
    consoles.delete(page);
    return watching.then((unwatch) => unwatch(), ignore);
  });
  await valueWithin(watching, mapWaitMs);
  await paint();
  return buffer;
}

export async function showConsole(page: WebBuffer): Promise<TextBuffer> {
  await page.ready();
  const buffer = consoles.get(page) ?? (await newConsole(page));
  const shown = currentWindow().workspace.panes.find((pane) => pane.buffer === buffer);
  focusPane(shown ?? splitPane("below", { buffer, panel: true, share: 0.3 }));
  return buffer;
}

export function pageOfConsole(buffer: TextBuffer): WebBuffer {
  const [page] = consoles.entries().find(([, other]) => other === buffer) ?? [];
  if (!page) throw new UserError(`${buffer.name} is not a page's console`);
  return page;
}

/** Moves to the next stack frame, or the one before. */
export function moveToFrame(buffer: TextBuffer, forwards: boolean): void {
  const { from } = buffer.point.line;
  const frames = buffer.properties.spans().filter(({ properties }) => properties.button);
  const frame = forwards ? frames.find((span) => span.from > from) : frames.findLast((span) => span.from < from);
  if (!frame) throw new UserError(`There is no ${forwards ? "later" : "earlier"} stack frame`);
  buffer.dispatch({ selection: { anchor: frame.from + "    ".length }, scrollIntoView: true });
}
