import { statSync } from "node:fs";
import { createConnection, type Socket } from "node:net";
import { UserError } from "../../core/errors";
import { type Reply, type Request, readLines, requestBytesLimit, writeLine } from "./protocol";

/** A connection to a running Keel. It takes one request at a time. */
export class Client {
  #onReply: ((reply: Reply) => void) | undefined;
  /** The answer to everything, once the other side has gone. */
  #last: Reply | undefined;

  private constructor(private readonly socket: Socket) {
    readLines(socket, (line) => this.#receive(line));
    socket.on("close", () => {
      this.#last ??= { exited: 1, error: "The running Keel ended without answering" };
      this.#onReply?.(this.#last);
    });
  }

  /** Resolves to nothing if no Keel listens there. */
  static async connect(path: string): Promise<Client | undefined> {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isSocket()) throw new UserError(`${path} is not a socket`);
    if (stats.uid !== process.getuid?.()) throw new UserError(`${path} belongs to another user`);
    return new Promise((resolve) => {
      const socket = createConnection(path, () => resolve(new Client(socket)));
      socket.on("error", () => resolve(undefined));
    });
  }

  async send(request: Request): Promise<Reply> {
    if (Buffer.byteLength(JSON.stringify(request)) > requestBytesLimit) {
      return { error: `A request to a running Keel may have at most ${requestBytesLimit} bytes` };
    }
    while (!this.#last) {
      const reply = await new Promise<Reply>((resolve) => {
        this.#onReply = resolve;
        writeLine(this.socket, request);
      });
      if (!reply.busy) return reply;
      await Bun.sleep(50);
    }
    return this.#last;
  }

  close(): void {
    this.socket.destroy();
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
