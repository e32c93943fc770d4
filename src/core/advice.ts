import { own, removeFrom, type Undo } from "./owner";

/** Code that runs with something else's. `around` decides whether, and with what, to proceed. */
export interface Advice<Subject> {
  readonly name: string;
  readonly before?: (subject: Subject) => unknown;
  readonly after?: (subject: Subject, result: unknown) => unknown;
  readonly around?: (subject: Subject, proceed: (subject?: Subject) => Promise<unknown>) => unknown;
}

/** The advice on a family of named things. Advice on `*` applies to them all. */
export class AdviceTable<Subject> {
  readonly #entries: { target: string; advice: Advice<Subject> }[] = [];

  add(target: string, advice: Advice<Subject>): Undo {
    this.remove(target, advice.name);
    const entry = { target, advice };
    this.#entries.push(entry);
    return own(() => removeFrom(this.#entries, entry));
  }

  remove(target: string, name: string): void {
    const entry = this.#entries.find((other) => other.target === target && other.advice.name === name);
    if (entry) removeFrom(this.#entries, entry);
  }

  list(target: string): Advice<Subject>[] {
    return this.#entries.filter((entry) => entry.target === target || entry.target === "*").map(({ advice }) => advice);
  }

  /** Runs `body` inside the advice on `target`, the newest outermost. With none, `body` runs synchronously. */
  apply(target: string, subject: Subject, body: (subject: Subject) => unknown): unknown {
    const wrap =
      (inner: typeof body, { before, after, around }: Advice<Subject>): typeof body =>
      async (given) => {
        if (before) await before(given);
        const result = await (around ? around(given, async (changed = given) => inner(changed)) : inner(given));
        if (after) await after(given, result);
        return result;
      };
    return this.list(target).reduce(wrap, body)(subject);
  }
}
