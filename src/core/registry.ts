import { UserError } from "./errors";
import { own, removeFrom, type Undo } from "./owner";

/** Named definitions. A later one hides an earlier one of the same name until it is taken back. */
export class Registry<T extends { readonly name: string }> {
  readonly #stacks = new Map<string, T[]>();

  /** Counts the changes, for those who keep what they derived. */
  version = 0;

  constructor(readonly noun: string) {}

  add(item: T): Undo {
    const stack = this.#stacks.get(item.name) ?? [];
    this.#stacks.set(item.name, stack);
    stack.push(item);
    this.version++;
    return own(() => {
      removeFrom(stack, item);
      this.version++;
    });
  }

  find(name: string): T | undefined {
    return this.#stacks.get(name)?.at(-1);
  }

  get(name: string): T {
    const item = this.find(name);
    if (!item) throw new UserError(`Unknown ${this.noun}: ${name}`);
    return item;
  }

  list(): T[] {
    return [...this.#stacks.values()].flatMap((stack) => stack.slice(-1));
  }
}
