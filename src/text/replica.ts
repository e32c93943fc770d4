import type { ChangeSet, Transaction } from "@codemirror/state";
import { z } from "zod";
import { moduleUrl } from "../chromium/bundle";
import type { Remote } from "../chromium/messages";
import { holdKeys } from "../core/activity";
import { hooks } from "../core/hooks";
import { reportError, warn } from "../core/message";
import type { Pane } from "../core/pane";
import { redraw } from "../core/redraw";
import { ignore } from "../core/time";
import { panesOf } from "../core/window";
import { openShellOf } from "../shell/display";
import { defineShellModule, onShellMessage } from "../shell/module";
import { presenters, type ShellWindow, shellHooks } from "../shell/window";
import { faceCss, isTextBuffer, viewInbox } from "./api";
import type { TextBuffer } from "./buffer";
import { textHooks } from "./hooks";
import type { Appearance, TextViews, ViewUpdate } from "./protocol";
import { Channel, type Packet } from "./sync";

const views = defineShellModule<TextViews>(new URL("./view.client.ts", import.meta.url));
const appearanceUrl = moduleUrl(Bun.fileURLToPath(new URL("./appearance.client.ts", import.meta.url)));
const replicas = new Map<string, Replica>();

/** A long text shows its start at once, and no message nears the size at which Chromium closes the pipe. */
const [firstPiece, laterPiece] = [2 ** 17, 2 ** 21];

const slotId = (pane: Pane, buffer: TextBuffer): string => `text-${pane.id}-${buffer.id}`;

/** Bun's end of the `EditorView` that shows a text buffer in a pane. */
export class Replica {
  readonly id: string;
  readonly #views: Remote<TextViews>;
  readonly #channel = new Channel(true);
  readonly #layers = new Map<string, number>();
  readonly #extensions = new Map<string, string>();
  /** Set while a long text is on its way to the view, which hears of nothing else until then. */
  loading: Promise<void> | undefined;
  #changes: ChangeSet | undefined;
  #moved = true;
  #reveal = true;

  constructor(
    readonly buffer: TextBuffer,
    readonly pane: Pane,
    readonly shell: ShellWindow,
  ) {
    this.id = slotId(pane, buffer);
    this.#views = views.in(shell);
    replicas.set(this.id, this);
    buffer.replicas.add(this);
    if (buffer.length > firstPiece) this.loading = this.#openInPieces();
    this.#report(this.loading ?? this.#views.open(this.id, buffer.text, this.#update() ?? { seen: 0 }, false));
  }

  /** Remembers a transaction of Bun's for the next flush. */
  note(transaction: Transaction, hasPoint: boolean): void {
    if (transaction.docChanged) this.#changes = this.#changes?.compose(transaction.changes) ?? transaction.changes;
    if (!hasPoint) return;
    this.#moved ||= transaction.selection !== undefined;
    this.#reveal ||= transaction.selection !== undefined || transaction.scrollIntoView;
  }

  resendSelection(): void {
    this.#moved = true;
  }

  flush(): void {
    const update = !this.loading && this.#update();
    if (update) this.#report(this.#views.update(this.id, update));
  }

  /** Calls a function of a module in the view. What it does to text and selection is in the buffer afterwards. */
  call(url: string, name: string, args: unknown[]): Promise<unknown> {
    if (this.loading) return holdKeys(this.loading).then(() => this.call(url, name, args));
    this.flush();
    return this.#views.call(this.id, url, name, args);
  }

  receive(packet: Packet, userEvent: string | undefined): void {
    const { buffer, pane } = this;
    if (this.loading) return;
    this.flush();
    const { changes, selection } = this.#channel.incoming(packet);
    const hasPoint = buffer.hasPoint(pane);
    const transaction = buffer.state.update({ changes, selection: hasPoint ? selection : undefined, userEvent });
    if (transaction.docChanged && buffer.refuses(transaction)) {
      // The view has made the edit already, by mouse or input method, and must take it back.
      this.#changes = transaction.changes.invert(buffer.state.doc);
      this.#moved = true;
      warn(`${buffer.name} is read-only here`);
      return;
    }
    if (changes || (selection && hasPoint)) buffer.dispatch(transaction, this);
    if (selection && !hasPoint) buffer.selectIn(pane, selection);
    if (userEvent === "select.pointer") buffer.markActive = false;
    if (changes && userEvent?.startsWith("input.type")) {
      let typed = "";
      changes.iterChanges((_fromA, _toA, _fromB, _toB, inserted) => {
        typed = inserted.toString();
      });
      textHooks.afterSelfInsert.emit(buffer, typed);
    }
  }

  close(): void {
    replicas.delete(this.id);
    this.buffer.replicas.delete(this);
    // Behind a call to the module, so that it cannot overtake the opening.
    this.shell
      .call(views.url, null)
      .then(() => this.shell.core.removeSlot(this.id))
      .catch(ignore);
  }

  async #openInPieces(): Promise<void> {
    const { doc } = this.buffer.state;
    const extensions = this.#changedExtensions();
    try {
      await this.#views.open(this.id, doc.sliceString(0, firstPiece), { seen: 0, extensions }, true);
      for (let at = firstPiece; at < doc.length && this.buffer.replicas.has(this); at += laterPiece) {
        await this.#views.extend(this.id, doc.sliceString(at, at + laterPiece), at + laterPiece < doc.length);
      }
    } finally {
      this.loading = undefined;
      redraw();
    }
  }

  #report(work: Promise<unknown>): void {
    work.catch((error) => this.shell.closed || reportError(error));
  }

  #changedExtensions(): Record<string, unknown> | undefined {
    const { buffer } = this;
    const appearance: Appearance = { fontSize: buffer.setting("fontSize") * buffer.setting("zoom"), css: faceCss() };
    const wanted = new Map<string, unknown>([[appearanceUrl, appearance]]);
    for (const [url, options] of buffer.viewExtensions) wanted.set(url, options());
    const changed = [...new Set([...wanted.keys(), ...this.#extensions.keys()])].flatMap((url): [string, unknown][] => {
      const options = wanted.get(url) ?? null;
      const text = JSON.stringify(options);
      return this.#extensions.get(url) !== text && this.#extensions.set(url, text) ? [[url, options]] : [];
    });
    return changed.length > 0 ? Object.fromEntries(changed) : undefined;
  }

  #update(): ViewUpdate | undefined {
    const layers = this.buffer.properties.changedLooks(this.#layers);
    const extensions = this.#changedExtensions();
    const due =
      this.#changes || this.#moved || this.#reveal || layers || extensions || this.#channel.owesAcknowledgement;
    if (!due) return undefined;
    const selection = this.#moved ? this.buffer.selectionIn(this.pane) : undefined;
    const update = { ...this.#channel.outgoing(this.#changes, selection), reveal: this.#reveal, layers, extensions };
    this.#changes = undefined;
    this.#moved = this.#reveal = false;
    return update;
  }
}

export function replicaFor(buffer: TextBuffer): Replica | undefined {
  const shell = openShellOf();
  const pane = shell?.window.workspace.panes.find((other) => other.buffer === buffer && buffer.hasPoint(other));
  if (!shell || !pane) return undefined;
  if (shell.slots.get(pane)?.id !== slotId(pane, buffer)) shell.draw();
  return replicas.get(slotId(pane, buffer));
}

presenters.set("text-buffer", (buffer, pane, shell) => {
  if (!isTextBuffer(buffer)) return undefined;
  const replica = replicas.get(slotId(pane, buffer)) ?? new Replica(buffer, pane, shell);
  replica.flush();
  return { id: replica.id };
});

const packetSchema = z.object({
  id: z.string(),
  seen: z.number(),
  changes: z.unknown().optional(),
  selection: z.unknown().optional(),
  userEvent: z.string().optional(),
});

onShellMessage("keel:text", packetSchema, ({ id, userEvent, ...packet }) =>
  replicas.get(id)?.receive(packet, userEvent),
);

onShellMessage("keel:view", z.object({ id: z.string(), message: z.string() }), ({ id, message }) => {
  const replica = replicas.get(id);
  if (replica) viewInbox.deliver(message, replica.buffer);
});

hooks.bufferShown.on("a cursor for each pane", (buffer, pane) => {
  if (!isTextBuffer(buffer)) return;
  buffer.followPane(pane, panesOf(buffer));
  // A view that was hidden has not been told where the point went meanwhile.
  if (openShellOf()?.slots.get(pane)?.id !== slotId(pane, buffer)) {
    replicas.get(slotId(pane, buffer))?.resendSelection();
  }
});

hooks.layoutChanged.on("close the views of closed panes", (window) => {
  const { panes } = window;
  for (const replica of replicas.values())
    if (replica.shell.window === window && !panes.includes(replica.pane)) replica.close();
  for (const pane of panes) if (isTextBuffer(pane.buffer)) pane.buffer.selectionIn(pane);
});

shellHooks.closed.on("forget its text views", (shell) => {
  for (const replica of replicas.values()) if (replica.shell === shell) replica.close();
});
