import { type Key, keyParts, typedText } from "./key";

export type Motion = "left" | "right" | "word-left" | "word-right" | "start" | "end";

let segmenter: Intl.Segmenter | undefined;

/** The text and selection of a prompt's input. */
export class Line {
  text = "";
  anchor = 0;
  head = 0;
  readonly #past: [text: string, caret: number][] = [];

  constructor(private readonly changed: () => void) {}

  get selected(): string {
    return this.text.slice(Math.min(this.anchor, this.head), Math.max(this.anchor, this.head));
  }

  select(anchor: number, head = anchor): void {
    this.anchor = Math.min(anchor, this.text.length);
    this.head = Math.min(head, this.text.length);
  }

  set(text: string, caret = text.length): void {
    const { text: before, anchor } = this;
    this.text = text;
    this.select(caret);
    if (text === before) return;
    this.#past.push([before, anchor]);
    this.changed();
  }

  /** Replaces the selection. Line breaks, which an input cannot hold, become spaces. */
  insert(text: string): void {
    const head =
      this.text.slice(0, Math.min(this.anchor, this.head)) + text.replace(/[\r\n]+$/, "").replace(/[\r\n]+/g, " ");
    this.set(head + this.text.slice(Math.max(this.anchor, this.head)), head.length);
  }

  move(motion: Motion, extend = false): void {
    const collapses = !extend && this.selected && (motion === "left" || motion === "right");
    const edge = (motion === "left" ? Math.min : Math.max)(this.anchor, this.head);
    const head = collapses ? edge : this.#target(motion);
    this.select(extend ? this.anchor : head, head);
  }

  /** Deletes the selection, or else as far as the motion goes. */
  delete(motion: Motion): void {
    if (!this.selected) this.move(motion, true);
    this.insert("");
  }

  undo(): void {
    const earlier = this.#past.pop();
    if (!earlier) return;
    this.set(...earlier);
    this.#past.pop();
  }

  /** Does what a text field does with the key. */
  handleKey(key: Key): void {
    const text = typedText(key);
    if (text !== undefined) return this.insert(text);
    const { base, control, shift } = keyParts(key.name);
    const [left, right] = control ? (["word-left", "word-right"] as const) : (["left", "right"] as const);
    if (base === "backspace") this.delete(left);
    else if (base === "delete") this.delete(right);
    else if (base === "left" || base === "right") this.move(base === "left" ? left : right, shift);
    else if (base === "home" || base === "end") this.move(base === "home" ? "start" : "end", shift);
  }

  #target(motion: Motion): number {
    const { text, head } = this;
    if (motion === "start" || motion === "end") return motion === "start" ? 0 : text.length;
    if (motion === "word-left") return text.slice(0, head).search(/[\p{L}\p{M}\p{N}]*[^\p{L}\p{M}\p{N}]*$/u);
    if (motion === "word-right")
      return head + (/^[^\p{L}\p{M}\p{N}]*[\p{L}\p{M}\p{N}]*/u.exec(text.slice(head))?.[0].length ?? 0);
    segmenter ??= new Intl.Segmenter();
    const cluster = segmenter.segment(text).containing(motion === "left" ? head - 1 : head);
    if (!cluster) return head;
    return motion === "left" ? cluster.index : cluster.index + cluster.segment.length;
  }
}
