// Text views: an `EditorView` for each pane and buffer. They have no keymap; bound keys are commands in Bun.

import { Annotation, Compartment, EditorState, type Extension, StateEffect, Transaction } from "@codemirror/state";
import { drawSelection, EditorView, highlightSpecialChars } from "@codemirror/view";
import { moduleMark } from "../page/protocol";
import type { ShellApi } from "../shell/protocol";
import { looks, setLayer } from "./looks.client";
import type { TextViews, ViewApi, ViewUpdate } from "./protocol";
import { Channel } from "./sync";

const fromBun = Annotation.define<boolean>();

function renderSpecial(code: number, description: string | null, placeholder: string): HTMLElement {
  const invalid = code >= 0xdc00 && code <= 0xdcff;
  return Object.assign(document.createElement("span"), {
    className: "cm-specialChar",
    textContent: invalid ? `\\x${(code - 0xdc00).toString(16)}` : placeholder,
    title: invalid ? "An invalid byte, which is saved as it is" : (description ?? `U+${code.toString(16)}`),
  });
}

class TextView {
  readonly view: EditorView;
  /** Resolves, for each extension, when it is as last asked for. A slow one keeps no other waiting. */
  readonly configured = new Map<string, Promise<void>>();
  readonly #channel = new Channel(false);
  readonly #compartments = new Map<string, Compartment>();
  /** Whether the extensions that it was opened with are still loading, and the user has not scrolled it. */
  #opening = true;
  /** Updates that wait for a composition to end, which an edit or a move of the cursor would break off. */
  readonly #waiting: ViewUpdate[] = [];

  constructor(
    private readonly shell: ShellApi<HTMLElement>,
    private readonly id: string,
    text: string,
    private incomplete: boolean,
  ) {
    const parent = document.createElement("div");
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        EditorState.lineSeparator.of("\n"),
        EditorState.allowMultipleSelections.of(true),
        drawSelection({ cursorBlinkRate: 0 }),
        // A lone low surrogate stands for a byte that is invalid in the file's encoding.
        highlightSpecialChars({ addSpecialChars: /[\udc00-\udcff]/u, render: renderSpecial }),
        looks,
        // It keeps the focus while the shell makes it read-only.
        EditorView.contentAttributes.of({ tabindex: "0" }),
      ],
      dispatchTransactions: (transactions, view) => {
        if (this.incomplete && transactions.some((one) => one.docChanged && !one.annotation(fromBun))) return;
        // Reported first: an extension may dispatch again while the view updates.
        for (const transaction of transactions) this.#report(transaction);
        view.update(transactions);
      },
    });
    for (const type of ["wheel", "pointerdown"]) {
      parent.addEventListener(type, () => this.opened(), { passive: true });
    }
    parent.addEventListener("compositionend", () => setTimeout(() => this.view.compositionStarted || this.catchUp()));
    shell.addSlot(
      id,
      parent,
      () => this.view.focus(),
      () => this.view.destroy(),
    );
  }

  opened(): void {
    this.#opening = false;
  }

  extend(text: string, more: boolean): void {
    this.view.dispatch({ changes: { from: this.view.state.doc.length, insert: text }, annotations: fromBun.of(true) });
    this.incomplete = more;
  }

  update(update: ViewUpdate): void {
    const disturbs = update.changes !== undefined || update.selection !== undefined;
    if (this.#waiting.length > 0 || (disturbs && this.view.compositionStarted)) this.#waiting.push(update);
    else this.#apply(update, false);
  }

  catchUp(): void {
    for (const update of this.#waiting.splice(0)) this.#apply(update, true);
  }

  #apply({ layers = {}, extensions = {}, reveal, ...packet }: ViewUpdate, isLate: boolean): void {
    const { changes, selection: sent, since } = this.#channel.incoming(packet);
    // The cursor stays after what was composed meanwhile.
    const selection = isLate && since.length > 0 ? undefined : sent;
    const effects: StateEffect<unknown>[] = Object.entries(layers).map(([name, styled]) =>
      setLayer.of({ name, styled, since }),
    );
    const head = reveal && !changes ? selection?.main.head : undefined;
    if (head !== undefined && this.#isDistant(head)) effects.push(EditorView.scrollIntoView(head, { y: "center" }));
    this.view.dispatch({
      changes,
      selection,
      effects,
      scrollIntoView: reveal,
      annotations: fromBun.of(true),
      filter: false,
    });
    if (this.#channel.owesAcknowledgement) this.shell.send("keel:text", { id: this.id, ...this.#channel.outgoing() });
    for (const [url, options] of Object.entries(extensions)) {
      const loading = options === null ? undefined : import(url);
      const earlier = this.configured.get(url) ?? Promise.resolve();
      this.configured.set(url, earlier.then(() => this.#configure(url, loading, options)).catch(reportError));
    }
  }

  /** Whether going to a position is a jump out of sight, which should show what lies around it. */
  #isDistant(position: number): boolean {
    const { view } = this;
    const { top, bottom } = view.lineBlockAt(position);
    const margin = 4 * view.defaultLineHeight;
    if (position < view.viewport.from || position > view.viewport.to) return true;
    if (Math.abs(top - view.lineBlockAt(view.state.selection.main.head).top) < margin) return false;
    const { scrollTop, clientHeight } = view.scrollDOM;
    return bottom < scrollTop - margin || top > scrollTop + clientHeight + margin;
  }

  async #configure(
    url: string,
    loading: Promise<{ default: (options: unknown, api: ViewApi) => Extension }> | undefined,
    options: unknown,
  ): Promise<void> {
    const send: ViewApi["send"] = (type, data) =>
      this.shell.send("keel:view", { id: this.id, message: JSON.stringify([moduleMark + type, data]) });
    const extension = loading ? await (await loading).default(options, { send }) : [];
    const known = this.#compartments.get(url);
    const compartment = known ?? new Compartment();
    this.#compartments.set(url, compartment);
    this.view.dispatch({
      effects: known ? known.reconfigure(extension) : StateEffect.appendConfig.of(compartment.of(extension)),
    });
    // A new view gets its height, font and wrapping from extensions, which load after it first looked for the point.
    if (!this.#opening) return;
    const { head } = this.view.state.selection.main;
    const y =
      this.view.lineBlockAt(head).bottom > (this.view.dom.parentElement?.clientHeight ?? 0) ? "center" : "nearest";
    this.view.dispatch({ effects: EditorView.scrollIntoView(head, { y }) });
  }

  #report(transaction: Transaction): void {
    if (transaction.annotation(fromBun) || !(transaction.docChanged || transaction.selection)) return;
    const packet = this.#channel.outgoing(transaction.changes, transaction.newSelection);
    this.shell.send("keel:text", { id: this.id, ...packet, userEvent: transaction.annotation(Transaction.userEvent) });
  }
}

export default function textViews(shell: ShellApi<HTMLElement>): TextViews {
  const views = new WeakMap<Element, TextView>();
  const find = (id: string): TextView | undefined => views.get(document.getElementById(id) ?? document.body);
  return {
    async open(id, text, update, more) {
      const made = new TextView(shell, id, text, more);
      views.set(made.view.dom.parentElement ?? made.view.dom, made);
      made.update(update);
      void Promise.all(made.configured.values()).then(() => made.opened());
      // The start is painted before the rest is sent. A hidden window has no frames to wait for.
      if (more) await new Promise((painted) => [requestAnimationFrame(painted), setTimeout(painted, 100)]);
    },
    extend: (id, text, more) => find(id)?.extend(text, more),
    update: (id, update) => find(id)?.update(update),
    async call(id, url, name, args) {
      const found = find(id);
      const [module] = await Promise.all([import(url), ...(found?.configured.values() ?? [])]);
      found?.catchUp();
      return found && module[name](found.view, ...args);
    },
  };
}
