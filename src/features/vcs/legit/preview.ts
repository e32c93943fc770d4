// The right pane. A diff is read only when the cursor rests on its row, and one at a time.

import { type Content, errorMessage, type TextBuffer } from "keel/core";
import { colourDiff } from "../../editor/editing/index";
import { diffContent, wordMarks } from "./diff-looks";
import { rewrite, type Subject } from "./page";
import { note } from "./subjects";
import { type Diff, type Hunk, parseDiff } from "./vcs/diff";

const colouredFiles = 1000;

export class Preview {
  /** What is shown, unless that is help. */
  shown: { readonly subject: Subject; readonly diff: Diff } | undefined;
  /** The key of the subject that the buffer is up to date for. */
  #current: string | undefined;
  #loading: { readonly key: string; readonly text: Promise<string> } | undefined;
  #updating: Promise<void> | undefined;

  constructor(
    readonly buffer: TextBuffer,
    private readonly wanted: () => Subject | undefined,
  ) {}

  get hunks(): Hunk[] {
    return this.shown?.diff.files.flatMap(({ hunks }) => hunks) ?? [];
  }

  /** Forgets what was read. The cursor will most likely stay, so its diff is read again alongside the status. */
  invalidate(): void {
    this.#current = this.#loading = undefined;
    void this.#load(this.#subject);
  }

  /** Resolves when the buffer shows what the cursor is on. */
  update(): Promise<void> {
    this.#updating ??= Promise.resolve().then(() => this.#catchUp());
    return this.#updating;
  }

  /** Reads a diff of changes again, unasked. A key that comes meanwhile acts on the diff that is still shown. */
  async recheck(isBusy: () => boolean): Promise<void> {
    await this.update();
    const { shown } = this;
    if (!shown?.subject.area) return;
    const subject = this.#subject;
    const text = await subject.load();
    if (this.shown !== shown || this.#current !== subject.key || isBusy() || this.buffer.deleted) return;
    this.#loading = undefined;
    this.#draw(subject, text);
  }

  /** Shows other text until the cursor moves to another item. */
  cover(name: string, content: readonly Content[]): void {
    this.shown = undefined;
    this.#current = this.#subject.key;
    this.buffer.name = name;
    this.buffer.setContent(content);
    colourDiff(this.buffer, []);
  }

  get #subject(): Subject {
    return this.wanted() ?? note("");
  }

  #load({ key, load }: Subject): Promise<string> {
    if (this.#loading?.key !== key) this.#loading = { key, text: load().catch(errorMessage) };
    return this.#loading.text;
  }

  async #catchUp(): Promise<void> {
    try {
      while (this.#current !== this.#subject.key && !this.buffer.deleted) {
        const subject = this.#subject;
        const loading = this.#load(subject);
        const text = await loading;
        if (loading !== this.#loading?.text || subject.key !== this.#subject.key || subject.key === this.#current)
          continue;
        this.#current = subject.key;
        this.#draw(subject, text);
      }
    } finally {
      this.#updating = undefined;
    }
  }

  #draw(subject: Subject, text: string): void {
    const { buffer, shown } = this;
    const same = shown?.subject.key === subject.key;
    if (same && shown.diff.text === text && !buffer.modified) return;
    const hunk = same ? this.hunks.findLastIndex(({ at }) => at < buffer.point.line.number) : -1;
    const diff = parseDiff(text);
    this.shown = { subject, diff };
    buffer.name = `legit: ${subject.title}`;
    rewrite(buffer, diffContent(diff));
    colourDiff(
      buffer,
      diff.files
        .slice(0, colouredFiles)
        .flatMap(({ path, hunks: [first], end }) => (first ? [{ path, at: first.at, end }] : [])),
    );
    for (const { at, from, to, face } of wordMarks(diff)) {
      const line = buffer.state.doc.line(at + 1);
      buffer.properties.put(line.from + from, Math.min(line.from + to, line.to), { face });
    }
    // The hunk that takes the place of one that was staged gets the cursor.
    const { hunks } = this;
    buffer.markActive = false;
    buffer.point.moveToLine(1 + (hunks[Math.min(hunk, hunks.length - 1)]?.at ?? 0));
  }
}
