// Keeps a frame's scripts and styles as the files, the settings and the stored values are.

import { type FSWatcher, watch } from "node:fs";
import {
  addBinding,
  addDocumentScript,
  answered,
  type CDPSession,
  errorMessage,
  evaluate,
  type Frame,
  hooks,
  ignore,
  isDirectory,
  reportError,
  type WebBuffer,
  webHooks,
  z,
} from "keel/core";
import { answerCall, valueChanged, type World } from "./calls";
import { type Library, readLibrary } from "./library";
import { channel, type Notice } from "./protocol";
import { type Injection, scriptInjector, styleInjector, worldOf } from "./source";

const [forScript, forStyles] = [scriptInjector(), styleInjector()];
const messageSchema = z.tuple([z.number(), z.string(), z.unknown()]);
const injectors = new Map<Frame, Injector>();
const watchers = new Map<string, FSWatcher>();
let pending: Timer | undefined;

function tell({ cdp, uniqueContextId }: World, notice: Notice): Promise<unknown> {
  const expression = `${channel.receive}(${JSON.stringify(notice)})`;
  return evaluate(cdp, expression, { uniqueContextId, userGesture: "menu" in notice }).catch(ignore);
}

class Injector {
  library: Library = { scripts: [], styles: [], folders: new Set() };
  readonly worlds = new Set<World>();
  /** How to take out each injection, by its source. */
  readonly #added = new Map<string, Promise<() => Promise<void>>>();
  #styled = false;
  #reads = 0;

  constructor(
    readonly frame: Frame,
    readonly buffer: WebBuffer,
  ) {}

  get active(): boolean {
    return injectors.get(this.frame) === this;
  }

  async refresh(): Promise<void> {
    const read = ++this.#reads;
    const library = await readLibrary(this.buffer);
    if (!this.active) return;
    if (read === this.#reads || this.library.folders.size === 0) this.library = library;
    watchFolders();
    await this.register();
  }

  /** Gives the frame what the library has now, and takes out the rest. */
  async register(): Promise<void> {
    const [script, style] = await Promise.all([forScript, forStyles]);
    const { frame, library, buffer } = this;
    this.#styled ||= library.styles.length > 0;
    const wanted: Injection[] = library.scripts.flatMap((one) => script(one, buffer.nosave));
    if (this.#styled) wanted.unshift(style(library.styles));
    const work: Promise<unknown>[] = [];
    for (const [source, remove] of this.#added) {
      if (wanted.some((injection) => injection.source === source)) continue;
      this.#added.delete(source);
      work.push(remove.then((takeOut) => takeOut()));
    }
    for (const injection of wanted.filter(({ source }) => !this.#added.has(source))) {
      const adding = addDocumentScript(frame, injection);
      this.#added.set(injection.source, adding);
      work.push(adding, ...[...frame.sessions].map((cdp) => this.#bind(cdp, injection.worldName)));
    }
    await Promise.all(work);
  }

  /** Takes out every injection, and the styles of the present page. */
  async stop(): Promise<void> {
    this.library = { scripts: [], styles: [], folders: new Set() };
    this.worlds.clear();
    await this.register();
    await Promise.all([...this.#added.values()].map(async (remove) => (await remove)()));
  }

  listen(cdp: CDPSession): Promise<unknown> {
    const forget = (contextId?: number): void => {
      for (const world of this.worlds)
        if (world.cdp.detached || (world.cdp === cdp && world.contextId === (contextId ?? world.contextId)))
          this.worlds.delete(world);
    };
    cdp.on("Runtime.executionContextDestroyed", ({ executionContextId }) => forget(executionContextId));
    cdp.on("Runtime.executionContextsCleared", () => forget());
    cdp.on(
      "Runtime.executionContextCreated",
      ({ context: { id: contextId, uniqueId: uniqueContextId, name, origin } }) => {
        const script = this.library.scripts.find((one) => worldOf(one) === name);
        if (script)
          this.worlds.add({
            script,
            buffer: this.buffer,
            cdp,
            contextId,
            uniqueContextId,
            origin,
            menu: new Set(),
            running: false,
          });
      },
    );
    cdp.on("Runtime.bindingCalled", ({ name, payload, executionContextId }) => {
      if (name !== channel.send) return;
      const world = this.worlds.values().find((one) => one.cdp === cdp && one.contextId === executionContextId);
      if (world) this.#answer(world, payload).catch(ignore);
    });
    return Promise.all(this.library.scripts.map((script) => this.#bind(cdp, worldOf(script))));
  }

  async #bind(cdp: CDPSession, executionContextName: string | undefined): Promise<void> {
    if (executionContextName) await answered(this.frame, addBinding(cdp, channel.send, executionContextName));
  }

  async #answer(world: World, payload: string): Promise<void> {
    const [reply, name, data] = messageSchema.parse(JSON.parse(payload));
    const outcome = await answerCall(world, name, data).then(
      (value) => ({ value }),
      (error) => ({ error: errorMessage(error) }),
    );
    await tell(world, { reply, ...outcome });
  }
}

function liveInjectors(): Injector[] {
  for (const frame of injectors.keys()) if (frame.closed) injectors.delete(frame);
  return [...injectors.values()];
}

/** An editor's save is several events, and loading the config several changes. */
function refreshSoon(): void {
  clearTimeout(pending);
  pending = setTimeout(() => Promise.all(liveInjectors().map((one) => one.refresh())).catch(reportError), 50);
}

function watchFolders(): void {
  const wanted = new Set(liveInjectors().flatMap(({ library }) => [...library.folders]));
  for (const [folder, watcher] of watchers) {
    if (wanted.has(folder) && isDirectory(folder)) continue;
    watcher.close();
    watchers.delete(folder);
  }
  for (const folder of wanted)
    if (!watchers.has(folder) && isDirectory(folder))
      watchers.set(folder, watch(folder, { persistent: false }, refreshSoon).on("error", ignore));
}

export async function inject(frame: Frame, buffer: WebBuffer): Promise<(() => Promise<void>) | undefined> {
  // Internal pages can run commands, so no script of a third party's belongs there.
  if (frame.partition === "scheme-app") return undefined;
  const injector = new Injector(frame, buffer);
  injectors.set(frame, injector);
  const [stopListening] = await Promise.all([frame.eachSession((cdp) => injector.listen(cdp)), injector.refresh()]);
  return () => {
    if (injector.active) injectors.delete(frame);
    stopListening();
    watchFolders();
    return injector.stop();
  };
}

/** The commands that the scripts of a buffer's page offer, by caption. */
export function menuOf({ frame }: WebBuffer): Map<string, () => Promise<unknown>> {
  const worlds = [...((frame && injectors.get(frame)?.worlds) ?? [])].reverse();
  return new Map(
    worlds.flatMap((world) => [...world.menu].map((menu) => [menu, () => tell(world, { menu })] as const)),
  );
}

let registering = false;

valueChanged.on("tell the other documents", async (by, key, json) => {
  const sharing = liveInjectors().filter(({ buffer }) => buffer.nosave === by.buffer.nosave);
  for (const world of sharing.flatMap(({ worlds }) => [...worlds]))
    if (world !== by && world.running && world.script.id === by.script.id) void tell(world, { key, json });
  // `GM_getValue` answers at once, so the next document must get the values with its script.
  if (registering) return;
  registering = true;
  await new Promise(setImmediate);
  registering = false;
  await Promise.all(liveInjectors().map((injector) => injector.register()));
});

hooks.settingChanged.on("user scripts", (name) => /^user(Script|Style)/.test(name) && refreshSoon());
hooks.bufferDeleted.on("user scripts", () => void setImmediate(watchFolders));

webHooks.beforeLoad.on("user scripts", async (url, { frame }) => {
  await (frame && injectors.get(frame)?.refresh());
  return url;
});
