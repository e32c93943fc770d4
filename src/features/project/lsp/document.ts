// A buffer as its server knows it.

import { pathToFileURL } from "node:url";
import type { ChangeDesc, Text } from "@codemirror/state";
import { type Region, type TextBuffer, UserError } from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { languageId } from "../../editor/editing/index";
import type { Capabilities, Client } from "./client";
import { toOffset, toPosition } from "./positions";
import type { LanguageServer } from "./servers";

/** Turns offsets in a text into a server's lines and columns, and back. */
export class Positions {
  constructor(
    readonly text: Text,
    readonly server: LanguageServer,
  ) {}

  range({ from, to }: Region): lsp.Range {
    return { start: toPosition(this.text, from, this.server), end: toPosition(this.text, to, this.server) };
  }

  region({ start, end }: lsp.Range): Region {
    const from = toOffset(this.text, start, this.server);
    return { from, to: Math.max(from, toOffset(this.text, end, this.server)) };
  }
}

/** A buffer's text at one moment. An answer is about the snapshot that was sent, whatever has been typed since. */
export class Snapshot extends Positions {
  readonly #revision: TextBuffer["revision"];

  constructor(buffer: TextBuffer, server: LanguageServer) {
    super(buffer.state.doc, server);
    this.#revision = buffer.revision;
  }

  get changesSince(): ChangeDesc | undefined {
    let all: ChangeDesc | undefined;
    for (let step = this.#revision.next; step; step = step.revision.next)
      all = all?.composeDesc(step.changes) ?? step.changes;
    return all;
  }
}

/** A document whose server is ready, and has every edit. */
export type ReadyDocument = Document & { sent: Snapshot };

export class Document {
  readonly uri: string;
  version = 0;
  /** What the server has. Nothing, until it is ready. */
  sent: Snapshot | undefined;
  timer: Timer | undefined;

  constructor(
    readonly buffer: TextBuffer,
    readonly file: string,
    readonly client: Client,
  ) {
    this.uri = pathToFileURL(file).href;
  }

  /** Tells the server of the edits so far, and returns whether there was anything to tell. */
  sync(): boolean {
    const { buffer, client, sent, uri } = this;
    const changes = sent?.changesSince;
    if (client.state !== "ready" || (sent && !changes)) return false;
    const textDocument = { uri, version: ++this.version };
    this.sent = new Snapshot(buffer, client.server);
    const text = (from?: number, to?: number): string => buffer.state.sliceDoc(from, to).toWellFormed();
    if (!sent || !changes) {
      client.notify("textDocument/didOpen", {
        textDocument: { ...textDocument, languageId: languageId(buffer), text: text() },
      });
      return true;
    }
    const { textDocumentSync: sync } = client.capabilities;
    const contentChanges: lsp.TextDocumentContentChangeEvent[] = [];
    if ((typeof sync === "object" ? sync.change : sync) === 2) {
      // The last first, so that each range still holds when its turn comes.
      changes.iterChangedRanges((from, to, start, end) =>
        contentChanges.unshift({ range: sent.range({ from, to }), text: text(start, end) }),
      );
    } else {
      contentChanges.push({ text: text() });
    }
    client.notify("textDocument/didChange", { textDocument, contentChanges });
    return true;
  }

  /** The parameters that name a position of the present text. */
  at(offset = this.buffer.point.position): { position: lsp.Position } {
    return { position: toPosition(this.buffer.state.doc, offset, this.client.server) };
  }

  /** Asks about this document. `capability` is what the server must have announced. */
  request<Result>(method: string, capability: keyof Capabilities, params: object = {}): Promise<Result | null> {
    if (!this.client.capabilities[capability])
      return Promise.reject(new UserError(`${this.client.name} does not offer ${method}`));
    return this.client.request<Result>(`textDocument/${method}`, { textDocument: { uri: this.uri }, ...params });
  }

  close(): void {
    clearTimeout(this.timer);
    if (this.sent) this.client.notify("textDocument/didClose", { textDocument: { uri: this.uri } });
  }
}
