// What a dead key and the key after it come to is not in their `keydown`. Depending on the system's input method it
// comes as `keypress`, as `beforeinput`, or at the end of a composition.

export class Accents {
  /** Whether a dead key waits for its letter. */
  #isPending = false;
  /** Whether the text that is on its way is Bun's. */
  #isTaken = false;
  /** What the input method last put in. Chromium does not mark the end of a composition as trusted. */
  #composed: string | undefined;

  constructor(
    /** Whether Bun wants what is composed. Unless `fromDeadKey`, it is the text of a full input method. */
    private readonly wants: (fromDeadKey: boolean) => boolean,
    private readonly forward: (character: string) => void,
    /** Whether composed text is taken out of its field. The shell has no need: it lets none begin that is not text. */
    private readonly retracts: boolean,
  ) {}

  listen(): void {
    for (const type of ["keypress", "beforeinput", "compositionupdate", "compositionend", "keyup"])
      addEventListener(type, this, true);
  }

  /** Notes a real key. Returns whether it completes an accent for Bun, and so must do its work unseen. */
  takes({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
    if (/^(Shift|AltGraph)$/.test(key)) return false;
    const isText = /^(.|Dead|Process|Compose)$/u.test(key) && !ctrlKey && !altKey && !metaKey;
    this.#isTaken = this.#isPending && isText && this.wants(true);
    // After Compose, any number of keys may follow.
    this.#isPending = key === "Dead" || key === "Compose" || (this.#isPending && isText);
    return this.#isTaken;
  }

  handleEvent(event: Event): void {
    if (event.type === "compositionend") return this.#onComposed(event as CompositionEvent);
    if (!event.isTrusted || event.timeStamp === 0) return;
    if (event.type === "compositionupdate") this.#composed = (event as CompositionEvent).data;
    if (event.type === "keyup") this.#isTaken = false;
    const isInput = event instanceof InputEvent && event.inputType === "insertText";
    const text = isInput ? event.data : event.type === "keypress" && (event as KeyboardEvent).key;
    if (!text) return;
    this.#isPending = false;
    if (!this.#isTaken) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    for (const character of text) this.forward(character);
  }

  /** A composition cannot be refused, so its text is taken out of the field again. */
  #onComposed(event: CompositionEvent): void {
    const isWanted = !!event.data && event.data === this.#composed && this.wants(this.#isPending);
    this.#isPending = false;
    this.#composed = undefined;
    if (!isWanted || !this.retracts) return;
    for (const character of event.data) {
      document.execCommand("delete");
      this.forward(character);
    }
  }
}
