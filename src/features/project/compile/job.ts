// A program whose output goes to a buffer as it comes.

import { Transaction } from "@codemirror/state";
import {
  type Content,
  createTextBuffer,
  currentWindow,
  deleteBuffer,
  hooks,
  neighbourPane,
  type Running,
  redraw,
  run,
  shellCommand,
  showBuffer,
  startProgram,
  type TextBuffer,
} from "keel/core";
import { withPlaces } from "./places";

/** Past this many characters, the start of the output is dropped. */
const longestOutput = 4_000_000;
/** A view is sent all of them each time that more are added. */
const mostPlaces = 2000;
const pauseMs = 25;

export interface JobSpec {
  readonly name: string;
  /** A program and its arguments. */
  readonly command: readonly string[];
  readonly directory: string;
  readonly input?: string;
}

export const jobs = new Map<TextBuffer, Job>();

const visit = (): Promise<unknown> => run("visit-place");

/** A line as a terminal would leave it: without colours, and with only the last state of a progress bar. */
const plain = (line: string): string => Bun.stripANSI(line).replace(/\r+$/, "").split("\r").at(-1) ?? "";

export class Job {
  readonly buffer: TextBuffer;
  readonly done: Promise<number>;
  status = "running";
  readonly #child: Running;
  /** The last line, which has not ended yet, and the length that it is shown with. */
  #tail = { text: "", shown: 0 };

  #places = 0;

  constructor(readonly spec: JobSpec) {
    const { name, command, directory, input = "" } = spec;
    // One pipe keeps errors in order with the rest. The arguments never pass through the shell's parser.
    this.#child = startProgram([...shellCommand('exec "$@" 2>&1'), "sh", ...command], { cwd: directory, input });
    this.buffer = createTextBuffer({ name, directory, readOnly: true, temporary: true, modes: ["output-mode"] });
    jobs.set(this.buffer, this);
    this.done = this.#relay();
  }

  /** Shows the output in place of an earlier run's, or else in the next pane. */
  async show(): Promise<void> {
    const same = ({ spec }: Job): boolean => spec.name === this.spec.name && spec.directory === this.spec.directory;
    const earlier = [...jobs.values()].filter((job) => job !== this && same(job));
    const pane = currentWindow().workspace.panes.find(({ buffer }) => jobs.has(buffer as TextBuffer));
    if (pane) showBuffer(this.buffer, pane);
    else neighbourPane(this.buffer);
    for (const { buffer } of earlier) await deleteBuffer(buffer);
  }

  /** Asks the program to end; the second time, it has no choice. */
  stop(): void {
    if (this.status !== "running" && this.status !== "stopping") return;
    this.#child.stop(this.status === "running" ? "SIGTERM" : "SIGKILL");
    this.status = "stopping";
  }

  async #relay(): Promise<number> {
    for await (const text of this.#child.stdout.pipeThrough(new TextDecoderStream())) {
      if (this.buffer.deleted) break;
      this.#write(text);
      // A program that never stops printing must leave room for keys.
      await Bun.sleep(pauseMs);
    }
    const code = await this.#child.exited;
    const ending = this.status === "stopping" ? "Stopped" : `Exit code ${code}`;
    if (code !== 0 && !this.buffer.deleted) {
      if (this.#tail.text) this.#write("\n");
      this.#following(() => this.buffer.append({ text: `${ending}\n`, properties: { face: "error" } }));
    }
    this.status = code === 0 ? "finished" : ending.toLowerCase();
    redraw();
    return code;
  }

  #following(edit: () => void): void {
    const { buffer } = this;
    const follows = buffer.point.position === buffer.length;
    edit();
    if (follows) buffer.point.moveTo(buffer.length);
  }

  #marked(line: string): Content[] {
    const pieces = this.#places < mostPlaces ? withPlaces(line, this.buffer.directory, visit) : [line];
    if (pieces.length > 1) this.#places++;
    return pieces;
  }

  #write(text: string): void {
    const { buffer } = this;
    const lines = (this.#tail.text + text).split("\n");
    const rest = (lines.pop() ?? "").slice(-100_000);
    const excess = buffer.length > longestOutput ? buffer.state.doc.lineAt(longestOutput / 4).from : 0;
    const changes = [
      { from: 0, to: excess },
      { from: buffer.length - this.#tail.shown, to: buffer.length },
    ];
    this.#following(() => {
      buffer.withoutReadOnly(() => buffer.dispatch({ changes, annotations: Transaction.addToHistory.of(false) }));
      buffer.append([...lines.flatMap((line) => [...this.#marked(plain(line)), "\n"]), plain(rest)]);
    });
    this.#tail = { text: rest, shown: plain(rest).length };
  }
}

hooks.bufferDeleted.on("end its program", (buffer) => {
  jobs.get(buffer as TextBuffer)?.stop();
  jobs.delete(buffer as TextBuffer);
});
