// On Bun's own sockets, as loading node:net would take a good part of the time that handing over has.

import { statSync } from "node:fs";
import { UserError } from "../../core/errors";
import { lineReader, type Reply, type Request, requestBytesLimit, toLine } from "./protocol";

/** A connection to a running Keel. It takes one request at a time. */
export class Client {
  #socket: Bun.Socket | undefined;
  #unsent: Buffer = Buffer.alloc(0);
  #onReply: ((reply: Reply) => void) | undefined;
  /** The answer to everything, once the other side has gone. */
  #last: Reply | undefined;

  /** Resolves to nothing if no Keel listens there. */
  static async connect(path: string): Promise<Client | undefined> {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isSocket()) throw new UserError(`${path} is not a socket`);
    if (stats.uid !== process.getuid?.()) throw new UserError(`${path} belongs to another user`);
    const client = new Client();
    const read = lineReader((line) => client.#receive(line));
    client.#socket = await Bun.connect({
      unix: path,
      socket: { data: (_, chunk) => read(chunk), drain: () => client.#flush(), close: () => client.#closed() },
    }).catch(() => undefined);
    return client.#socket && client;
  }

  async send(request: Request): Promise<Reply> {
    const line = toLine(request);
    if (line.length > requestBytesLimit) {
      return { error: `A request to a running Keel may have at most ${requestBytesLimit} bytes` };
    }
    while (!this.#last) {
      const reply = await new Promise<Reply>((resolve) => {
        this.#onReply = resolve;
        this.#unsent = line;
        this.#flush();
      });
      if (!reply.busy) return reply;
      await Bun.sleep(50);
    }
    return this.#last;
  }

  close(): void {
    this.#socket?.end();
  }

  #flush(): void {
    this.#unsent = this.#unsent.subarray(Math.max(0, this.#socket?.write(this.#unsent) ?? 0));
  }

  #closed(): void {
    this.#last ??= { exited: 1, error: "The running Keel ended without answering" };
    this.#onReply?.(this.#last);
  }

  #receive(line: string): void {
    try {
      const reply: Reply = JSON.parse(line);
      if (reply.exited !== undefined) this.#last = reply;
      this.#onReply?.(reply);
    } catch {
      this.#onReply?.({ error: "What listens on the socket is not Keel" });
    }
  }
}
