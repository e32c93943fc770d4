import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { keysFor } from "../../src/core/key";
import { scratch, xdgEnvironment } from "./scratch";
import { until } from "./wait";
import { onDisplay, sendKeys, startDisplay, xdotool } from "./x11";

export { keysFor, scratch, until };
export const launcher = join(import.meta.dir, "../../bin/keel");

export function environment(home, env) {
  const { DISPLAY, WAYLAND_DISPLAY, DBUS_SESSION_BUS_ADDRESS, ...inherited } = process.env;
  const cached = join(home, "cache/keel/shell-app");
  if (process.env.KEEL_TEST_SHELL_APP && !existsSync(cached)) {
    mkdirSync(dirname(cached), { recursive: true });
    symlinkSync(process.env.KEEL_TEST_SHELL_APP, cached);
  }
  return { ...inherited, ...xdgEnvironment(home), ...env };
}

/** Runs `keel` to its end. `via` is a command that runs it in its turn. */
export async function runKeel(args, { home = scratch(), env = {}, cwd = home, stdin = "", via = [] } = {}) {
  const child = Bun.spawn([...via, launcher, ...args], {
    cwd,
    env: environment(home, env),
    stdin: new Blob([stdin]),
    stderr: "pipe",
    timeout: 100_000,
  });
  const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  return { stdout, stderr, code };
}

/** Code as text, or a function that is called with `args`. It runs in another process, and so has no closure. */
const sourceOf = (code, args) => (typeof code === "function" ? `(${code})(...${JSON.stringify(args)})` : code);

/** A running Keel. Code for `eval` and `waitFor` has Keel's exports in scope, as with `--eval`. */
class Keel {
  stderr = "";
  #replies = new Map();
  #lastId = 0;

  constructor(
    readonly child,
    readonly home,
    readonly hasWindow,
  ) {
    this.#listen();
  }

  async #listen() {
    const decode = (stream) => stream.pipeThrough(new TextDecoderStream());
    const complaints = (async () => {
      for await (const text of decode(this.child.stderr)) this.stderr += text;
    })();
    let rest = "";
    for await (const text of decode(this.child.stdout)) {
      const lines = (rest + text).split("\n");
      rest = lines.pop();
      for (const line of lines) {
        if (!line.startsWith("\0")) console.log(line);
        else this.#replies.get(JSON.parse(line.slice(1)).id)(JSON.parse(line.slice(1)));
      }
    }
    await complaints;
    for (const reply of this.#replies.values()) reply({ error: `Keel exited: ${this.stderr}` });
  }

  async eval(code, ...args) {
    if (this.child.exitCode !== null || this.child.signalCode) throw new Error(`Keel exited: ${this.stderr}`);
    const id = ++this.#lastId;
    const reply = new Promise((resolve) => this.#replies.set(id, resolve));
    this.child.stdin.write(`${JSON.stringify({ id, code: sourceOf(code, args) })}\n`);
    const { value, error } = await reply;
    this.#replies.delete(id);
    if (error !== undefined) throw new Error(error);
    return value;
  }

  /** Waits until `code` gives `expected`, or without that anything truthy. */
  waitFor(code, ...expected) {
    return until(
      Object.assign(() => this.eval(code), { source: code }),
      ...expected,
    ).catch((error) => {
      throw new Error(`${error.message}\nKeel said: ${this.stderr.slice(-1500)}`);
    });
  }

  run(...call) {
    return this.eval((...given) => run(...given), ...call);
  }

  /**
   * Keys through Keel's queue. Resolves when their commands have, and the focus has followed: a page that saw no key
   * does not hold the next real one.
   */
  press(sequence) {
    return this.eval(`const succeeded = await press(${JSON.stringify(sequence)});
      if (${this.hasWindow}) await openShellOf()?.sync();
      succeeded`);
  }

  /** Real X key events, in one burst. Wait for their effect afterwards. */
  keys(sequence) {
    return sendKeys(sequence);
  }

  /** Evaluates in the current buffer's page. */
  page(code, ...args) {
    return this.eval((source) => currentBuffer().evaluate(source), sourceOf(code, args));
  }

  /** Evaluates in the shell page, to see what the window shows. */
  shell(code) {
    const request = JSON.stringify({ expression: code, returnByValue: true, awaitPromise: true });
    return this.eval(`(await (await shellOf()).cdp.send("Runtime.evaluate", ${request})).result.value`);
  }

  /** The text of an element of the window, such as `#status`, `#suggestions` or `#message`. */
  shown(selector) {
    return this.shell(`document.querySelector(${JSON.stringify(selector)})?.innerText`);
  }

  /** A real click on the window's last element that matches and has `text`, once it is on top and at rest. */
  async click(selector, text = "", button = 1) {
    const [x, y] = await until(() =>
      this.shell(`(async () => {
        const point = () => {
          const element = [...document.querySelectorAll(${JSON.stringify(selector)})].findLast(
            (one) => one.checkVisibility() && one.textContent.includes(${JSON.stringify(text)}));
          const { left, top, height } = element.getBoundingClientRect();
          const [x, y] = [Math.round(left + 12), Math.round(top + height / 2)];
          return element.contains(document.elementFromPoint(x, y)) && [x, y];
        };
        const first = point();
        for (let frames = 0; frames < 3; frames++) await new Promise(requestAnimationFrame);
        if (!first || String(first) !== String(point())) return false;
        const border = (outerWidth - innerWidth) / 2;
        return [screenX + border + first[0], screenY + outerHeight - innerHeight - border + first[1]];
      })().catch(() => false)`),
    );
    await xdotool("mousemove", Math.round(x), Math.round(y), "click", button);
  }

  /** Moves the real pointer over the current page until the page notices: it gets the mouse only once it is drawn. */
  async pointAt(x, y) {
    await this.page(`pointed = false; addEventListener("mousemove", () => { pointed = true }, { once: true })`);
    await until(async () => {
      await xdotool("mousemove", x + 1, y, "mousemove", x, y);
      return this.page("pointed");
    });
  }

  /** The first column of the open prompt's rows. */
  rows() {
    return this.eval(async () => {
      await currentPrompt().ready();
      return currentPrompt().sources.flatMap((source) => source.items.map((item) => source.label(item)));
    });
  }

  /** Waits until the keyboard is with the current buffer or the prompt. One that has answered knows its keys. */
  settled() {
    return this.waitFor(`const shell = await shellOf(), { keyboard } = shell;
      await shell.sync();
      const { target } = keyboard;
      const hasKeys = target !== "shell" && (${!this.hasWindow} || await keyboard.owner.hasFocus());
      hasKeys && !keyboard.moving && keyboard.target === target`);
  }

  /** Goes back to one pane with one new buffer and no prompt, for the next test. */
  async reset() {
    await this.eval(async () => {
      for (const open of currentWindow().prompts.toReversed()) open.cancel();
      await run("delete-other-panes");
      const stale = listBuffers();
      showBuffer(createWebBuffer({ url: "about:blank" }));
      for (const buffer of stale) await deleteBuffer(buffer, { force: true });
      await currentBuffer().loaded();
    });
    if (this.hasWindow) await this.settled();
  }

  /** Saves a picture of the X display. Needs ImageMagick. */
  screenshot(path) {
    return onDisplay("import", "-window", "root", path);
  }

  async stop(signal = "SIGTERM") {
    this.child.kill(signal);
    await this.child.exited;
  }
}

/**
 * Starts Keel: headless, or with `window` on the shared X display. Give the `home` of an earlier one to start again
 * with its data. `config` is the text of config.ts.
 */
export async function startKeel({
  window = false,
  args = [],
  config = "",
  home = scratch(),
  env = {},
  cwd = home,
} = {}) {
  const folder = join(home, "config/keel");
  mkdirSync(folder, { recursive: true });
  const driver = `import { hooks as driverHooks } from "keel"; import { drive } from "${join(import.meta.dir, "driver.ts")}";
    if (!globalThis.driven) driverHooks.afterStartup.once(() => void drive()); globalThis.driven = true;`;
  writeFileSync(join(folder, "config.ts"), `${driver.replace("\n", "")} ${config}`);
  const flags = `--window-position=0,0 --window-size=1280,800 ${process.env.KEEL_CHROMIUM_FLAGS ?? ""}`;
  const display = window ? { DISPLAY: await startDisplay(), KEEL_CHROMIUM_FLAGS: flags } : {};
  // With no window manager, keys go to the window under the pointer.
  if (window) await xdotool("mousemove", 640, 20);
  const child = Bun.spawn([launcher, ...(window ? [] : ["--headless"]), ...args], {
    cwd,
    env: environment(home, { ...display, ...env }),
    stdin: "pipe",
    stderr: "pipe",
  });
  const keel = new Keel(child, home, window);
  await (window ? keel.settled() : keel.eval("0"));
  return keel;
}
