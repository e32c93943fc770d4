/** The most that a page may send in one message, in characters. */
export const pageMessageLimit = 4_000_000;
/** The most that a page, with its iframes, may send of one type of message in a second. */
export const pageMessagesPerSecond = 1000;
export const pageCharactersPerSecond = 4 * pageMessageLimit;

interface Spent {
  messages: number;
  characters: number;
  last?: () => void;
}

/**
 * Limits one page's messages. Each type has its own allowance, so a flood of titles costs no other report. Of the
 * messages past it only the last is delivered, when the second ends, as most tell a state that must end up true.
 */
export class Throttle {
  readonly #spent = new Map<string, Spent>();

  offer(type: string, characters: number, deliver: () => void): void {
    const spent = this.#spent.get(type) ?? this.#startSecond(type);
    spent.messages++;
    spent.characters += characters;
    if (spent.messages <= pageMessagesPerSecond && spent.characters <= pageCharactersPerSecond) deliver();
    else spent.last = deliver;
  }

  #startSecond(type: string): Spent {
    const spent: Spent = { messages: 0, characters: 0 };
    this.#spent.set(type, spent);
    setTimeout(() => {
      this.#spent.delete(type);
      spent.last?.();
    }, 1000).unref();
    return spent;
  }
}
