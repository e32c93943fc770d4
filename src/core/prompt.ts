import { awaitUser, detached, holdKeys } from "./activity";
import { Buffer, type BufferKind } from "./buffer";
import { Cancelled } from "./errors";
import { hooks } from "./hooks";
import { currentInvocation, type Invocation } from "./invocation";
import { type Key, keysFor } from "./key";
import { Line } from "./line";
import { reportError } from "./message";
import { removeFrom } from "./owner";
import { redraw } from "./redraw";
import { skipKeys } from "./skip";
import { type Action, type Source, SourceState } from "./source";
import { currentWindow, type Window } from "./window";

export interface PromptOptions<T> {
  readonly label: string;
  readonly sources: readonly Source<T>[];
  /** The text that the input starts with. */
  readonly input?: string;
  /** Start with that text selected, so that typing replaces it. */
  readonly selectInput?: boolean;
  /** Turns the text as typed into a result, for `accept-input` and for Return when nothing is suggested. */
  raw?(input: string): T;
  /** Returns why the text as typed cannot be accepted, if it cannot. */
  validate?(input: string): string | undefined;
  /** The history that the input goes into: by default one named after the label; `false` for none. */
  readonly history?: string | false;
  /** Mask the input, and keep it nowhere. */
  readonly secret?: boolean;
  /** Show the input line alone. */
  readonly collapsed?: boolean;
  readonly modes?: readonly string[];
  /** Withdraws the prompt, as if the user had cancelled it. */
  readonly signal?: AbortSignal;
  onOpen?(prompt: Prompt): void;
  onInput?(input: string, prompt: Prompt): void;
}

export interface Row {
  readonly source: SourceState;
  readonly item: unknown;
  readonly index: number;
}

type Outcome = () => Promise<unknown[]>;

const cancelled: Outcome = () => Promise.reject(new Cancelled());

export class Prompt extends Buffer {
  readonly kinds: readonly BufferKind[] = ["buffer", "prompt-buffer"];
  readonly location = "";
  readonly claimsUnbound = "all";
  readonly line = new Line(() => this.#inputChanged());
  readonly sources: readonly SourceState[];
  readonly window: Window = currentWindow();
  /** The command that opened the prompt. */
  readonly invocation: Invocation | undefined = currentInvocation();
  title: string;
  /** Whether keys go to the prompt, and not to the buffer behind it. */
  focused = true;
  collapsed: boolean;
  /** Whether `y` and `n` answer at once, with "yes" and "no". */
  yesOrNo = false;
  /** Why the last Return was refused. */
  problem: string | undefined;

  /** Where the user moved the highlight. Until they do, it is on the first row. */
  #chosen: { source: SourceState; index: number } | undefined;
  #previewed: unknown;
  #search = new AbortController();
  #onSuggestions: (() => void)[] = [];

  constructor(
    readonly options: PromptOptions<unknown>,
    private readonly finish: (outcome: Outcome) => void,
  ) {
    super();
    this.title = options.label;
    this.collapsed = options.collapsed ?? false;
    this.sources = options.sources.map((source) => new SourceState(source, this));
    this.opener = this.window.buffer;
    this.nosave = this.opener.nosave;
  }

  get input(): string {
    return this.line.text;
  }

  get rowCount(): number {
    return this.sources.reduce((sum, { items }) => sum + items.length, 0);
  }

  /** The highlight's place among the rows of all sources. */
  get position(): number {
    if (!this.#chosen) return 0;
    const { source, index } = this.#chosen;
    return Math.min(this.offsetOf(source) + Math.min(index, Math.max(0, source.items.length - 1)), this.rowCount - 1);
  }

  get current(): Row | undefined {
    return this.rowAt(this.position);
  }

  offsetOf(source: SourceState): number {
    return this.sources.slice(0, this.sources.indexOf(source)).reduce((sum, { items }) => sum + items.length, 0);
  }

  rowAt(position: number): Row | undefined {
    let index = position;
    for (const source of this.sources) {
      if (index >= 0 && index < source.items.length) return { source, item: source.items[index], index };
      index -= source.items.length;
    }
    return undefined;
  }

  highlight(position: number): void {
    this.#chosen = this.rowAt(Math.max(0, Math.min(position, this.rowCount - 1)));
    this.suggestionsChanged();
  }

  /** Resolves when the highlighted row is the right one for the input. Slow sources below it are not waited for. */
  async ready(): Promise<void> {
    const isReady = (): boolean => {
      const last = this.#chosen?.source ?? this.sources.find(({ stale, items }) => !stale && items.length > 0);
      const needed = last ? this.sources.slice(0, this.sources.indexOf(last) + 1) : this.sources;
      return this.deleted || needed.every(({ stale }) => !stale);
    };
    while (!isReady()) await holdKeys(new Promise<void>((resolve) => this.#onSuggestions.push(resolve)), 3000);
  }

  /** Asks the sources for their items again. */
  refresh(): void {
    for (const source of this.sources) source.invalidate();
    this.#update();
  }

  suggestionsChanged(): void {
    for (const resolve of this.#onSuggestions.splice(0)) resolve();
    const row = this.current;
    if (!this.deleted && row?.source.autoPreview && !row.source.stale && row.item !== this.#previewed) {
      detached(() => this.preview()).catch(reportError);
    }
    redraw();
  }

  async preview(): Promise<void> {
    const row = this.current;
    this.#previewed = row?.item;
    await row?.source.preview?.run([row.item]);
  }

  /** The marked items, or else the highlighted one, by source. */
  get selection(): { source: SourceState; items: unknown[] }[] {
    const marked = this.sources.filter(({ marks }) => marks.size > 0);
    if (marked.length > 0) return marked.map((source) => ({ source, items: [...source.marks.values()] }));
    const row = this.current;
    return row ? [{ source: row.source, items: [row.item] }] : [];
  }

  async accept(action?: Action<unknown>): Promise<void> {
    await this.ready();
    const { selection } = this;
    if (selection.length === 0) return this.acceptInput();
    this.#close(true, async () => {
      if (action) {
        await action.run(
          selection.filter(({ source }) => source.source.actions?.includes(action)).flatMap(({ items }) => items),
        );
        return cancelled();
      }
      for (const { source, items } of selection) await source.source.accept?.(items);
      return selection.flatMap(({ items }) => items);
    });
  }

  acceptInput(): void {
    const { options, input } = this;
    this.problem = options.raw ? options.validate?.(input) : this.rowCount > 0 ? "Pick a row" : "Nothing matches";
    if (!this.problem) this.#close(true, async () => [options.raw?.(input)]);
  }

  /** Closes the prompt with these items as its result. */
  resolve(items: unknown[]): void {
    this.#close(true, async () => items);
  }

  cancel(): void {
    this.#close(false, cancelled);
  }

  handleKey(key: Key): void | Promise<void> {
    const letter = (key.physical ?? key.name).toLowerCase();
    const word = this.yesOrNo && !this.input && ["yes", "no"].find((one) => one[0] === letter);
    if (word) return this.#answer(word);
    this.line.handleKey(key);
    redraw();
  }

  open(): void {
    const { input = "", selectInput, modes, signal } = this.options;
    this.window.prompts.push(this);
    this.start(modes);
    this.line.text = input;
    this.line.select(selectInput ? 0 : input.length, input.length);
    this.#update();
    signal?.addEventListener("abort", () => this.cancel());
    this.options.onOpen?.(this);
    hooks.promptOpened.emit(this);
    if (signal?.aborted) this.cancel();
  }

  async #answer(word: string): Promise<void> {
    // Someone who types the whole word, or Return, must not type that into the buffer.
    skipKeys(...[1, 2, 3].map((length) => keysFor(`${word.slice(1, length)}\n`)));
    await this.ready();
    this.highlight(this.sources[0]?.items.indexOf(word) ?? 0);
    await this.accept();
  }

  #inputChanged(): void {
    this.#chosen = undefined;
    this.problem = undefined;
    this.#update();
    this.options.onInput?.(this.input, this);
  }

  #update(): void {
    if (this.deleted) return;
    this.#search.abort();
    this.#search = new AbortController();
    for (const source of this.sources) source.stale = true;
    for (const source of this.sources) void detached(() => source.update(this.input, this.#search.signal));
    redraw();
  }

  #close(accepted: boolean, outcome: Outcome): void {
    if (this.deleted) return;
    this.#search.abort();
    removeFrom(this.window.prompts, this);
    hooks.promptClosed.emit(this, accepted);
    this.dispose();
    this.suggestionsChanged();
    this.finish(outcome);
  }
}

/** Asks the user to pick, and resolves to the marked items or else the highlighted one. Throws `Cancelled`. */
export async function prompt<T>(options: PromptOptions<T>): Promise<T[]> {
  const resume = awaitUser();
  const outcome = await new Promise<Outcome>((resolve) => {
    new Prompt(options as PromptOptions<unknown>, (result) => {
      resume();
      resolve(result);
    }).open();
  });
  return (await outcome()) as T[];
}

/** The innermost open prompt of the focused window. */
export function currentPrompt(): Prompt | undefined {
  return currentWindow().prompt;
}
