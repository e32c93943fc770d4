// Keeps a text buffer and a page's field the same.

import {
  coalesced,
  createTextBuffer,
  currentBuffer,
  definePageModule,
  deleteBuffer,
  deletePane,
  detached,
  endsWithin,
  focusPane,
  holdKeys,
  hooks,
  ignore,
  locatePane,
  onPageMessage,
  type PageDocument,
  panesOf,
  redraw,
  showBuffer,
  splitPane,
  type TextBuffer,
  textHooks,
  type Undo,
  UserError,
  type WebBuffer,
  warn,
  webHooks,
  z,
} from "keel/core";
import { difference } from "./difference";
import type { Field, LinkedFields } from "./protocol";

const fields = definePageModule<LinkedFields>(new URL("./linked.page.ts", import.meta.url));
const fieldSchema = z.object({ id: z.number(), text: z.string(), caret: z.int(), label: z.string().max(40) });
const answerMs = 5000;
const lateKeyMs = 1000;

const links = new Map<TextBuffer, Link>();

class Link {
  state: "written" | "altered" | "gone" = "written";
  /** What the field held when it last agreed with the buffer, or was last told to. */
  #agreed: string;
  readonly #stops: Undo[];

  constructor(
    readonly buffer: TextBuffer,
    readonly page: WebBuffer,
    readonly document: PageDocument,
    readonly field: Field,
  ) {
    this.#agreed = field.text;
    const check = (other: unknown): unknown => other === page && detached(() => this.#isThere() || this.#lose());
    this.#stops = [
      textHooks.changed.on((other) => void (other === buffer && detached(this.write))),
      webHooks.navigated.on(check),
      webHooks.loaded.on(check),
      webHooks.crashed.on((other) => other === page && this.#lose()),
      document.frame.closing.on(() => this.#lose()),
    ];
  }

  readonly write = coalesced(async () => {
    const { text } = this.buffer;
    if (this.state === "gone" || (text === this.#agreed && this.state === "written")) return;
    this.#agreed = text;
    const answer = this.#isThere() && (await fields.in(this.document).write(this.field.id, text).catch(ignore));
    if (answer !== "written" && answer !== "altered") return this.#lose();
    if (this.#isThere()) this.state = answer;
    redraw();
  });

  /** Takes what the user typed in the field itself. */
  read(text: string): void {
    if (this.state !== "written" || this.buffer.text !== this.#agreed || this.buffer.readOnly) return;
    this.#agreed = text;
    if (text !== this.buffer.text) this.buffer.dispatch({ changes: difference(this.buffer.text, text) });
  }

  /** Resolves when the field has the buffer's text, and throws if it will not. */
  async flush(): Promise<void> {
    // The page may have changed the field since it was written.
    if (this.state === "written") this.state = "altered";
    if (!(await holdKeys(endsWithin(this.write(), answerMs)))) throw new UserError("The page is not responding");
    if (this.state === "gone") throw new UserError("The field has gone; the text stays here");
    if (this.state === "altered") throw new UserError("The page did not take the text as it is; it stays here");
  }

  async close(): Promise<void> {
    const { buffer, page } = this;
    const [pane] = panesOf(buffer);
    const unlinked = this.end();
    if (pane && locatePane(pane).workspace.panes.length > 1) deletePane(pane);
    await deleteBuffer(buffer, { force: true });
    const [home] = panesOf(page);
    if (home) focusPane(home);
    else if (!page.deleted) showBuffer(page);
    await holdKeys(unlinked, 1000);
  }

  async end(): Promise<void> {
    for (const stop of this.#stops.splice(0)) stop();
    if (!links.delete(this.buffer) || !this.#isThere()) return;
    await endsWithin(fields.in(this.document).unlink(this.field.id, this.buffer.point.position), answerMs);
  }

  #isThere(): boolean {
    const { frame } = this.document;
    return this.state !== "gone" && !frame.closed && frame.documents.has(this.document);
  }

  #lose(): void {
    if (this.state === "gone" || !links.has(this.buffer)) return;
    this.state = "gone";
    redraw();
    if (this.buffer.text === this.field.text) return;
    // This is now the only copy, so closing it must ask.
    this.buffer.markSaved(null);
    warn(`The field has gone; its text stays in ${this.buffer.name}`);
  }
}

function findLink(document: PageDocument, id: number): Link | undefined {
  return links.values().find((link) => link.document === document && link.field.id === id);
}

onPageMessage(
  "keel:linked-field-edited",
  fieldSchema.pick({ id: true, text: true }),
  async ({ id, text }, page, document) => {
    // Keys that were on their way to the page may land there just after its pane lost the focus.
    if (currentBuffer() === page || (await document.sinceGesture().catch(() => lateKeyMs)) < lateKeyMs)
      findLink(document, id)?.read(text);
  },
);

hooks.bufferDeleted.on("unlink its field", (buffer) => void links.get(buffer as TextBuffer)?.end());

export const stateOf = (buffer: TextBuffer): Link["state"] => links.get(buffer)?.state ?? "gone";

export function linkOf(buffer: TextBuffer): Link {
  const link = links.get(buffer);
  if (!link) throw new UserError(`${buffer.name} is not the text of a page's field`);
  return link;
}

function newBuffer(page: WebBuffer, document: PageDocument, field: Field): TextBuffer {
  const buffer = createTextBuffer({
    name: `${field.label || "Field"} (${URL.parse(page.url)?.host || page.title})`,
    text: field.text,
    opener: page,
    modes: [...page.setting("fieldBufferModes"), "field-buffer-mode"],
  });
  buffer.nosave = page.nosave;
  buffer.point.moveTo(field.caret);
  links.set(buffer, new Link(buffer, page, document, field));
  return buffer;
}

export async function editField(page: WebBuffer): Promise<TextBuffer> {
  const document = await page.focusedDocument();
  const answer = await fields.in(document).link();
  if (!answer) throw new UserError("No text field has focus");
  if (answer === "password") throw new UserError("A password is not copied to a buffer");
  const field = fieldSchema.parse(answer);
  const buffer = findLink(document, field.id)?.buffer ?? newBuffer(page, document, field);
  focusPane(panesOf(buffer)[0] ?? splitPane("right", { buffer }));
  return buffer;
}
