// One running language server.

import { type ChildProcess, spawn } from "node:child_process";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { endsWithin, errorMessage, ignore, redraw, setting, UserError, version, warn } from "keel/core";
import {
  CancellationTokenSource,
  createMessageConnection,
  type MessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-jsonrpc/node";
import type * as lsp from "vscode-languageserver-protocol";
import { capabilities } from "./capabilities";
import { sectionOf } from "./configuration";
import type { LanguageServer } from "./servers";

/** Before version 15, clangd had a request of its own for inlay hints. */
export type Capabilities = lsp.ServerCapabilities & { clangdInlayHintsProvider?: boolean };

export class Client {
  readonly name: string;
  readonly connection: MessageConnection;
  /** Settles, and never rejects, when the server is ready or has failed. */
  readonly started: Promise<void>;
  /** Empty until it is ready. */
  capabilities: Capabilities = {};
  state: "starting" | "ready" | "ended" = "starting";
  /** Why it ended by itself. */
  failure: string | undefined;
  readonly #child: ChildProcess;
  #lastWords = "";
  #calledSlow = false;

  constructor(
    readonly server: LanguageServer,
    readonly root: string,
  ) {
    const [program = "", ...flags] = server.command;
    this.name = basename(program);
    const child = spawn(program, flags, { cwd: root, env: { ...process.env, ...server.env } });
    this.#child = child;
    child.stdin.on("error", ignore);
    child.stderr.on("data", (bytes) => {
      this.#lastWords = (this.#lastWords + bytes).slice(-1000);
    });
    child.on("error", (error) => this.#fail(`could not start: ${errorMessage(error)}`));
    child.on("close", (code, signal) => {
      const said = this.#lastWords.trim().split("\n").at(-1)?.slice(0, 200);
      this.#fail(`ended (${signal ?? `exit code ${code}`}${said ? `: ${said}` : ""})`);
    });
    this.connection = createMessageConnection(
      new StreamMessageReader(child.stdout),
      new StreamMessageWriter(child.stdin),
    );
    this.#answerQuestions();
    this.connection.listen();
    this.started = this.#initialize().catch((error) => this.#fail(`could not start: ${errorMessage(error)}`, 200));
  }

  get #folders(): lsp.WorkspaceFolder[] {
    return [{ uri: pathToFileURL(this.root).href, name: basename(this.root) }];
  }

  #answerQuestions(): void {
    const { connection, server } = this;
    connection.onRequest("workspace/configuration", ({ items }: lsp.ConfigurationParams) =>
      items.map((item) => sectionOf(server.settings, item.section)),
    );
    connection.onRequest("workspace/workspaceFolders", () => this.#folders);
    for (const method of [
      "client/unregisterCapability",
      "window/workDoneProgress/create",
      "window/showMessageRequest",
    ]) {
      connection.onRequest(method, () => null);
    }
    const said = new Set<string>();
    connection.onNotification("window/showMessage", ({ type, message }: lsp.ShowMessageParams) => {
      if (type <= 2 && !said.has(message)) warn(`${this.name}: ${message}`);
      said.add(message);
    });
  }

  async #initialize(): Promise<void> {
    const params: lsp.InitializeParams = {
      processId: process.pid,
      clientInfo: { name: "Keel", version },
      rootUri: pathToFileURL(this.root).href,
      workspaceFolders: this.#folders,
      initializationOptions: this.server.initializationOptions,
      capabilities,
    };
    const result = await this.connection.sendRequest<lsp.InitializeResult>("initialize", params);
    if (this.state === "ended") return;
    this.capabilities = result.capabilities;
    this.state = "ready";
    this.notify("initialized", {});
    if (this.server.settings) this.notify("workspace/didChangeConfiguration", { settings: this.server.settings });
    redraw();
  }

  /** A broken pipe says less than the exit that follows it, which is given `graceMs` to come. */
  async #fail(cause: string, graceMs = 0): Promise<void> {
    if (graceMs && this.state !== "ended") await Bun.sleep(graceMs);
    if (this.state === "ended") return;
    this.failure = `The language server ${this.name} ${cause}. lsp-restart starts it again`;
    warn(this.failure);
    this.kill();
  }

  /** Never waits: a server that has stopped reading must not hold anything up. */
  notify(method: string, params: object): void {
    if (this.state === "ready") Promise.try(() => this.connection.sendNotification(method, params)).catch(ignore);
  }

  /** Throws if `work` takes longer than the setting allows. The first time, that is also said. */
  async inTime<T>(work: Promise<T>): Promise<T> {
    const seconds = setting("languageServerTimeout");
    if (await endsWithin(work, seconds * 1000)) return work;
    const complaint = `The language server ${this.name} did not answer within ${seconds} s`;
    if (!this.#calledSlow && this.state !== "ended") warn(complaint);
    this.#calledSlow = true;
    throw new UserError(complaint);
  }

  async request<Result>(method: string, params: object): Promise<Result | null> {
    const cancelling = new CancellationTokenSource();
    try {
      return await this.inTime(this.connection.sendRequest<Result | null>(method, params, cancelling.token));
    } catch (error) {
      cancelling.cancel();
      throw error instanceof UserError ? error : new UserError(this.failure ?? `${this.name}: ${errorMessage(error)}`);
    }
  }

  async stop(): Promise<void> {
    const wasReady = this.state === "ready";
    this.state = "ended";
    const politely = async (): Promise<void> => {
      await this.connection.sendRequest("shutdown");
      await this.connection.sendNotification("exit");
    };
    if (wasReady) await endsWithin(politely(), 1000);
    this.kill();
  }

  kill(): void {
    this.state = "ended";
    this.connection.dispose();
    this.#child.kill();
    setTimeout(() => this.#child.kill("SIGKILL"), 1000).unref();
    redraw();
  }
}
