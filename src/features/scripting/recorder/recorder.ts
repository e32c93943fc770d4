// Listens to commands, keys and prompts, and keeps them as steps.

import {
  advise,
  argInfo,
  type Buffer,
  currentBuffer,
  currentInvocation,
  currentPrompt,
  findMethod,
  hooks,
  type Invocation,
  inputBuffer,
  isTextBuffer,
  isWebBuffer,
  type Key,
  keyschemes,
  keysFor,
  listBuffers,
  lookupKey,
  type Prompt,
  pendingInput,
  setting,
  typedText,
  type Undo,
  type WebBuffer,
  warn,
  webHooks,
} from "keel/core";
import { type Hint, hintHooks } from "../../browser/hints/index";
import { recordArguments } from "./arguments";
import { answerOf, doingsIn, hintAnswer } from "./dialogue";
import { focusOf, withoutPassword } from "./secrets";
import type { Act, Recording, Step } from "./steps";

const mode = "recording-mode";
/** Commands that lead to the same place wherever they start. */
const openers = ["set-url", "set-url-new-buffer", "find-file", "open-file"];
const isOpener = (step: Step | undefined): boolean => step?.act.type === "command" && openers.includes(step.act.name);

const originOf = ({ url }: WebBuffer): string => URL.parse(url)?.origin ?? "null";
const placeOf = (buffer: Buffer): string =>
  isWebBuffer(buffer) ? URL.parse(buffer.url)?.host || "a page of Keel's" : buffer.title;
const stepOf = (act: Act): Step => ({ act, place: placeOf(currentBuffer()), answers: [] });
const command = (name: string, ...args: unknown[]): Act => ({ type: "command", name, args });
const isSwallowed = (buffer: Buffer): boolean =>
  !!keyschemes.find(buffer.keyscheme)?.swallows && !buffer.modeLineage.some(({ exclusive }) => exclusive);

function openingFor(buffer: Buffer): Act[] {
  if (isWebBuffer(buffer)) {
    const { container, nosave } = buffer;
    const url = withoutPassword(buffer.url);
    if (!nosave) return [container ? command("open-in-container", container, url) : command("set-url", url)];
    return [command("set-url-new-nosave-buffer", url), ...(container ? [command("set-container", container)] : [])];
  }
  if (!isTextBuffer(buffer)) return [];
  if (buffer.hasMode("legit-mode")) return [command("legit-status", buffer.directory)];
  return buffer.file ? [command("find-file", buffer.file, buffer.point.line.number, buffer.point.column + 1)] : [];
}

export class Recorder {
  steps: Step[] = [];
  readonly #opening = openingFor(currentBuffer()).map((act) => ({ ...stepOf(act), place: "" }));
  /** The steps of the user's commands, from their first question to their end. */
  readonly #running = new Map<Invocation, Step>();
  readonly #undos: Undo[];
  /** The step that the next key is an answer for. */
  #reader: Step | "none" | undefined;

  constructor() {
    this.#undos = [
      advise("*", { name: "record", around: (invocation, proceed) => this.#run(invocation, proceed) }),
      hooks.beforeCommand.on((invocation) => this.#begin(invocation)),
      hooks.afterCommand.on((invocation) => void this.#running.delete(invocation)),
      hooks.promptClosed.on((prompt, accepted) => this.#answered(prompt, accepted)),
      hooks.readingKey.on(() => {
        this.#reader = this.#stepFor(currentInvocation()) ?? "none";
      }),
      hooks.key.on((key) => this.#key(key)),
      hooks.bufferShown.on((buffer) => buffer.enableMode(mode)),
      hintHooks.picked.on((picked, offered) => this.#picked(picked, offered)),
      webHooks.keyUsed.on((_, { name }) => this.#add({ type: "page keys", keys: name })),
      webHooks.pressed.on(() => this.#pressed()),
      webHooks.navigated.on((buffer, { sameDocument }) => sameDocument || this.#navigated(buffer)),
    ];
    void currentBuffer().enableMode(mode);
  }

  async stop(): Promise<Recording> {
    for (const undo of this.#undos) undo();
    await Promise.all(listBuffers().map((buffer) => buffer.disableMode(mode)));
    // A container or a nosave buffer still decides whose account the next page shows.
    const isNeedless = isOpener(this.steps[0]) && this.#opening.every(isOpener);
    const opening = isNeedless ? [] : this.#opening;
    return { keyscheme: setting("keyscheme"), opening, steps: this.steps };
  }

  /** Takes a key that is about to go to a page. Nothing is kept until the page has said what the key is for. */
  async pageKey(key: Key, buffer: WebBuffer): Promise<void> {
    if (isSwallowed(buffer) && key.name !== "escape") return;
    const leaves = /^(shift-)?(return|keypadenter|tab|escape)$/.test(key.name);
    const focus = leaves ? "other" : await focusOf(buffer);
    const text = typedText(key);
    if (focus === "secret") this.#add({ type: "password", origin: originOf(buffer) });
    else if (focus === "field" && text !== undefined) this.#add({ type: "text", text });
    else if (key.text === undefined) this.#add({ type: "page keys", keys: key.name });
  }

  /** Adds a step, or lengthens the last one. */
  #add(act: Act): void {
    const step = stepOf(act);
    const last = this.steps.at(-1);
    const before = last?.place === step.place && !last.loads && last.answers.length === 0 ? last.act : undefined;
    if (last && before?.type === "text" && act.type === "text") last.act = { ...act, text: before.text + act.text };
    else if (last && before?.type === "page keys" && act.type === "page keys")
      last.act = { ...act, keys: `${before.keys} ${act.keys}` };
    else if (before?.type !== "password" || act.type !== "password") this.steps.push(step);
  }

  #drop(step: Step | undefined): void {
    this.steps = this.steps.filter((other) => other !== step);
  }

  /** The step of the command that the user ran, and that `invocation` is or was called by. */
  #stepFor(invocation: Invocation | undefined): Step | undefined {
    if (!invocation?.interactive) return invocation && this.#stepFor(invocation.caller);
    const known = this.#running.get(invocation);
    if (known || setting("recordingIgnore").includes(invocation.name)) return known;
    const step = stepOf(command(invocation.name));
    this.#running.set(invocation, step);
    return step;
  }

  #begin(invocation: Invocation): void {
    const { name, args: values, count, interactive, caller } = invocation;
    if (!interactive) return;
    const buffer = inputBuffer();
    const method = findMethod(name, [buffer, currentBuffer()]);
    const prompt = currentPrompt();
    if (prompt) {
      if (method?.mode && method.mode !== "prompt-buffer-mode" && buffer === prompt)
        doingsIn(prompt).commands.push({ name, input: prompt.input });
      return;
    }
    // A command such as execute-command stands for the one that it runs.
    if (caller) this.#drop(this.#stepFor(caller));
    const step = this.#stepFor(invocation);
    if (!step) return;
    const schemas = method?.args ?? {};
    const { args, whole } = recordArguments(schemas, values);
    const repeats = count !== undefined && !Object.values(schemas).some((schema) => argInfo(schema)?.type === "count");
    step.act = { type: "command", name, args, count: repeats ? count : undefined };
    if (whole) step.answers.length = 0;
    this.steps.push(step);
  }

  async #run(invocation: Invocation, proceed: () => Promise<unknown>): Promise<unknown> {
    const step = this.#running.get(invocation);
    if (!step) return proceed();
    const from = currentBuffer();
    const pastesSecret = invocation.name.startsWith("paste") && isWebBuffer(from) && (await focusOf(from)) === "secret";
    if (pastesSecret) this.#drop(step);
    try {
      const result = await proceed();
      if (pastesSecret) this.#add({ type: "password", origin: originOf(from) });
      if (invocation.name === "legit-status") this.#nameRepository(step);
      return result;
    } catch (error) {
      // Choosing another action in a prompt does its work, and then ends the command.
      if (!step.answers.some((answer) => "action" in answer)) this.#drop(step);
      this.#running.delete(invocation);
      throw error;
    }
  }

  /** A script must not work on whichever repository it happens to be started in. The same key also closes legit. */
  #nameRepository(step: Step): void {
    const buffer = currentBuffer();
    const isOpen = isTextBuffer(buffer) && buffer.hasMode("legit-mode");
    step.act = isOpen ? command("legit-status", buffer.directory) : command("legit-quit");
    step.answers.length = 0;
  }

  #answered(prompt: Prompt, accepted: boolean): void {
    const outer = currentPrompt();
    if (prompt.hasMode("hint-prompt-buffer-mode")) return;
    if (outer) {
      const isAction = accepted && prompt.invocation?.name === "set-action-on-return";
      const name = isAction && prompt.current?.source.label(prompt.current.item);
      if (name && name !== outer.title) doingsIn(outer).action = name;
      return;
    }
    // A page's dialog belongs to whatever was done last.
    const step = prompt.invocation ? this.#stepFor(prompt.invocation) : this.steps.at(-1);
    const answer = answerOf(prompt, accepted);
    step?.answers.push(answer);
    if (step && answer.action && !this.steps.includes(step)) this.steps.push(step);
  }

  #picked(picked: readonly Hint[], offered: readonly Hint[]): void {
    const step = this.#stepFor(currentInvocation());
    if (step?.act.type !== "command") return;
    const answer = hintAnswer(picked, offered);
    const [hint] = answer.hints;
    if (hint && step.act.name === "follow-hint") step.act = { ...step.act, args: [hint.text, hint.role] };
    else step.answers.push(answer);
  }

  #key(key: Key): void {
    const reader = this.#reader;
    this.#reader = undefined;
    const text = typedText(key);
    const keys = key.text === undefined ? key.name : keysFor(key.text);
    if (reader) return void (reader !== "none" && reader.answers.push({ keys }));
    const buffer = inputBuffer();
    const { sequence, count } = pendingInput();
    if (buffer.kind === "prompt-buffer" || (count !== undefined && !sequence && /^\d$/.test(key.name))) return;
    const found = lookupKey(buffer, key, sequence);
    if (typeof found?.binding === "function") this.#add({ type: "keys", keys: found.sequence });
    if (found || sequence || isWebBuffer(buffer) || isSwallowed(buffer)) return;
    if (buffer.modeLineage.some(({ exclusive }) => exclusive)) this.#add({ type: "keys", keys });
    else if (text !== undefined && isTextBuffer(buffer) && !buffer.readOnly)
      this.#add({ type: "text", text: text.repeat(count ?? 1) });
  }

  #pressed(): void {
    const isCommands = this.#running.values().some((step) => this.steps.includes(step));
    if (!isCommands) warn("Clicks are not recorded: use follow-hint");
  }

  /** Other commands wait for their own loads. A page may take its time over what a click or a key starts. */
  #navigated(buffer: WebBuffer): void {
    const last = this.steps.at(-1);
    const isInput = last?.act.type === "command" ? last.act.name === "follow-hint" : last?.act.type !== "keys";
    if (last && isInput && buffer === currentBuffer()) last.loads = true;
  }
}
