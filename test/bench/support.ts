import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { xdgEnvironment } from "../support/scratch";
import { until } from "../support/wait";
import { sendKeys, startDisplay } from "../support/x11";

/** With `--tenfold`, files, pages, projects and repositories are ten times the size that the targets name. */
export const scale = process.argv.includes("--tenfold") ? 10 : 1;

export const counted = (number) => number.toLocaleString("en");

/** Source of a function that calls back as the next frame ends, before any other task that is waiting by then. */
export const afterFrame = `((done) => requestAnimationFrame(() => scheduler.postTask(done, { priority: "user-blocking" })))`;

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values) => percentile(values, 0.5);

/** How long `work` takes, in milliseconds. */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Starts a program on the benchmark's X display, with its user folders in `home`. */
export async function spawnOnDisplay(command, home) {
  const env = { ...process.env, ...xdgEnvironment(home), DISPLAY: await startDisplay() };
  return Bun.spawn(command, { env, cwd: home, stdout: "ignore", stderr: "ignore" });
}

/** A process's id, and those of all its descendants. */
export function processTree(pid) {
  try {
    const tasks = readdirSync(`/proc/${pid}/task`);
    const children = tasks.flatMap((task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" "));
    return [pid, ...children.filter(Boolean).map(Number).flatMap(processTree)];
  } catch {
    return [];
  }
}

export const rootFlags = process.getuid() === 0 ? ["--no-sandbox"] : [];

export const qutebrowser = (...args) => [
  "qutebrowser",
  ...rootFlags.flatMap(() => ["--qt-flag", "no-sandbox"]),
  "--override-restore",
  ...args,
];

/** The command for plain Chromium, as quiet on the network as Keel's. */
export function plainChromium(home, ...args) {
  const quiet = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-extensions",
  ];
  return [
    process.env.KEEL_CHROMIUM ?? "chromium",
    ...rootFlags,
    ...quiet,
    "--no-first-run",
    `--user-data-dir=${join(home, "chromium")}`,
    ...args,
  ];
}

/**
 * Presses real keys one at a time, and gives for each the milliseconds from its X event to the end of the frame that
 * paints its first change to the shell page under `selector`. The keyboard must be with the prompt or a text view.
 */
export async function keyToPaint(keel, keys, selector) {
  await keel.shell(`(() => {
    globalThis.probe?.disconnect();
    globalThis.times = [];
    let pressed;
    const onKey = (event) => { if (!/^(Control|Shift|Alt)$/.test(event.key)) pressed = event.timeStamp };
    // The surface stops the events that it claims, and is the first listener.
    const stop = Event.prototype.stopImmediatePropagation;
    Event.prototype.stopImmediatePropagation = function () { if (this.type === "keydown") onKey(this); stop.call(this) };
    addEventListener("keydown", onKey, true);
    globalThis.probe = new MutationObserver(() => {
      const start = pressed;
      pressed = undefined;
      if (start !== undefined) ${afterFrame}(() => times.push(performance.now() - start));
    });
    probe.observe(document.querySelector(${JSON.stringify(selector)}), { subtree: true, childList: true, characterData: true, attributes: true });
  })()`);
  for (const [index, key] of keys.entries()) {
    await sendKeys(key);
    // A typist's pause, which also keeps the polling out of the measured time.
    await Bun.sleep(60);
    await until(async () => (await keel.shell("times.length")) > index);
  }
  return keel.shell("times");
}
