// The prompt in which labels are typed.

import {
  currentWebBuffer,
  holdKeys,
  hooks,
  ignore,
  type Key,
  Matcher,
  type Prompt,
  prompt,
  themeCss,
  UserError,
  type WebBuffer,
  webHooks,
} from "keel/core";
import { hintHooks } from "./hooks";
import { makeLabels } from "./labels";
import type { HintKind, Label } from "./protocol";
import { findTargets, page, type Target } from "./targets";

export interface PickOptions {
  /** The prompt's label. */
  readonly label: string;
  readonly kind?: HintKind;
  /** Whether several can be marked. */
  readonly multiple?: boolean;
  /** Ask nothing: take the element with this text, or failing that with this in its text or address, in view or not. */
  readonly text?: string;
  /** With `text`, its role. */
  readonly role?: string;
}

const nouns: Record<HintKind, string> = { clickable: "nothing to click", link: "no link", text: "no text" };
/** How long a script waits for an element that the page has yet to draw. */
const patienceMs = 3000;

export const sessions = new WeakMap<object, Session>();

class Session {
  readonly #labels: Map<Target, string>;
  readonly #drawn = new Map<unknown, string>();
  #matcher: Matcher<Target> | undefined;
  prompt: Prompt | undefined;
  faded = false;

  constructor(
    readonly targets: readonly Target[],
    private readonly alphabet: string,
  ) {
    const labels = makeLabels(targets.length, alphabet);
    this.#labels = new Map(targets.map((target, index) => [target, labels[index] ?? ""]));
  }

  labelOf(target: Target): string {
    return this.#labels.get(target) ?? "";
  }

  /** Shift marks, so it is no part of a label, unless the alphabet has both cases. */
  #fold(input: string): string {
    const { alphabet } = this;
    const other = (letter: string): string =>
      [letter.toLowerCase(), letter.toUpperCase()].find((it) => alphabet.includes(it)) ?? letter;
    return [...input].map((letter) => (alphabet.includes(letter) ? letter : other(letter))).join("");
  }

  #labelled(input: string): Target[] {
    const typed = this.#fold(input);
    return this.targets.filter((target) => this.labelOf(target).startsWith(typed));
  }

  /** An input that begins no label is text to look for. */
  matching(input: string): readonly Target[] {
    const labelled = this.#labelled(input);
    if (labelled.length > 0) return labelled;
    this.#matcher ??= new Matcher(this.targets, ({ text }) => [text]);
    return this.#matcher.filter(input.replace(/^\//, ""));
  }

  /** Types a key that goes on with a label, by its place on the keyboard if the layout is not Latin. */
  typeKey({ name, physical }: Key): boolean {
    const open = this.prompt;
    const letter = [name, physical].find(
      (it) => it && [...it].length === 1 && this.#labelled(`${open?.input}${it}`).length > 0,
    );
    if (!open || !letter) return false;
    open.line.insert(letter);
    return true;
  }

  /** Acts on a completed label: marks it if it ends in a capital or others are marked, and otherwise accepts it. */
  complete(input: string, open: Prompt): void {
    const typed = this.#fold(input);
    const target = this.targets.find((other) => this.labelOf(other) === typed);
    const [list] = open.sources;
    if (!target || !list) return;
    const shifted = typed !== input && input !== input.toLowerCase();
    if (!list.source.multiple || !(shifted || list.marks.size > 0)) return open.resolve([target]);
    list.setMark(target, !list.isMarked(target));
    open.line.set("");
  }

  draw(): void {
    const open = this.prompt;
    const list = open?.sources[0];
    if (!open || !list || open.deleted) return;
    const byLabel = this.#labelled(open.input).length > 0;
    const current = open.current?.item;
    const shown = new Set([...list.items, ...list.marks.values()] as Target[]);
    for (const [document, targets] of Map.groupBy(this.targets, ({ document }) => document)) {
      const labels = targets
        .filter((target) => shown.has(target))
        .map((target): Label => {
          const state = list.isMarked(target) ? "marked" : target === current ? "current" : undefined;
          const text = byLabel ? this.labelOf(target).slice(state === "marked" ? 0 : open.input.length) : "";
          return { id: target.id, text, state };
        });
      const picture = JSON.stringify([labels, this.faded]);
      if (this.#drawn.get(document) !== picture) page.in(document).draw(labels, this.faded, themeCss()).catch(ignore);
      this.#drawn.set(document, picture);
    }
  }

  centre(): Promise<void> | undefined {
    const target = this.prompt?.current?.item as Target | undefined;
    return target && page.in(target.document).centre(target.id);
  }

  hide(): void {
    for (const document of new Set(this.targets.map(({ document }) => document)))
      page.in(document).hide().catch(ignore);
  }
}

async function findByText(buffer: WebBuffer, kind: HintKind, text: string, role: string | undefined): Promise<Target> {
  const part = text.toLowerCase();
  await buffer.loaded();
  for (const deadline = Date.now() + patienceMs; ; await Bun.sleep(100)) {
    const all = (await findTargets(buffer, kind, true)).filter((target) =>
      role ? target.role === role : target.role !== "scrollable",
    );
    const found =
      all.find((target) => target.text === text) ??
      (part && all.find((target) => target.text.toLowerCase().includes(part) || target.url === text));
    if (found) return found;
    if (Date.now() > deadline)
      throw new UserError(`This page has no ${role ?? (kind === "link" ? kind : "element")} "${text}"`);
  }
}

export async function pick({
  label,
  kind = "clickable",
  multiple = false,
  text,
  role,
}: PickOptions): Promise<Target[]> {
  const buffer = currentWebBuffer();
  if (text !== undefined) return [await findByText(buffer, kind, text, role)];
  const named = await hintHooks.picking.run(buffer);
  if (named) {
    const found: Target[] = [];
    for (const one of named) found.push(await findByText(buffer, kind, one.text, one.role));
    return found;
  }
  // Not for long: a page that has begun to load another does not answer until that arrives.
  const targets = await holdKeys(findTargets(buffer, kind), 3000);
  if (targets.length === 0) throw new UserError(`There is ${nouns[kind]} in view`);
  const session = new Session(targets, buffer.setting("hintAlphabet"));
  const name = `hints ${crypto.randomUUID()}`;
  const left = new AbortController();
  const undos = [
    // The prompt's commands move the highlight and change the marks.
    hooks.afterCommand.on(name, () => session.draw()),
    webHooks.navigated.on(name, (other, { sameDocument }) => other === buffer && !sameDocument && left.abort()),
  ];
  try {
    const picked = await prompt<Target>({
      label,
      history: false,
      collapsed: true,
      signal: left.signal,
      sources: [
        {
          name: "Hints",
          multiple,
          search: (input) => session.matching(input),
          columns: [
            { name: "Text", text: ({ text }) => text, width: 5 },
            { name: "Label", text: (target) => session.labelOf(target), searched: false },
            { name: "Address", text: ({ url, role }) => url || role, width: 5, searched: false },
          ],
        },
      ],
      onOpen(open) {
        session.prompt = open;
        sessions.set(open, session);
        // Enabled last, so that its Escape comes before vi-insert-mode's.
        void open.enableMode("hint-prompt-buffer-mode");
        session.draw();
      },
      onInput(input, open) {
        session.complete(input, open);
        session.draw();
      },
    });
    hintHooks.picked.emit(picked, targets);
    return picked;
  } finally {
    for (const undo of undos) undo();
    session.hide();
  }
}
