import { startKeel } from "../support/keel";
import { serveSite } from "../support/site";

/** Random choices that follow from the seed. */
export function chance(seed) {
  let draws = 0;
  const below = (limit) => Bun.hash.murmur32v3(`${seed} ${draws++}`) % limit;
  return { below, pick: (choices) => choices[below(choices.length)] };
}

/** Keys that do nothing anywhere, and are noted as Keel takes them. */
export const marks = [..."bcdfghjkmnpqrstvwxyz"].map((letter) => `C-M-S-${letter}`);

const config = `import { configure, hooks, reportError, shellHooks, webHooks } from "keel";
  const marks = ${JSON.stringify(marks)};
  globalThis.soakKeys = [];
  configure({ overrideMap: { f9: "execute-command", [marks.join(" | ")]: () => {} } });
  // A macro or a menu presses a key again, so each counts once for the time that a surface reported it.
  let reported = 0;
  const counted = new Set();
  hooks.key.on(({ name, serial }) => void (marks.includes(name) && !counted.has(serial) && counted.add(serial) && soakKeys.push(name)));
  globalThis.soakTrace = [];
  const trace = (...words) => void soakTrace.push([Date.now(), words.filter(Boolean).join(" ")]);
  shellHooks.opened.on(({ keyboard }) => {
    const handle = keyboard.handle.bind(keyboard);
    keyboard.handle = (event) => {
      if (event.type === "key") event.key.serial = ++reported;
      const before = keyboard.state;
      const done = handle(event);
      const { phase, holder, focused } = keyboard.state;
      if (event.type !== "want" || event.target?.id !== before.wanted?.id)
        trace(event.type, (event.target ?? event.from ?? event.page)?.id, event.key?.name, "=>", phase.name, holder.id, focused);
      return done;
    };
  });
  webHooks.frameCreated.on(({ id, cdp }) => {
    for (const name of ["frameStartedNavigating", "frameNavigated"]) cdp.on("Page." + name, () => trace(name, id));
  });
  shellHooks.chromiumStarted.on(({ cdp, process }) => {
    const report = (what) => reportError(what + process.complaints.replace(/.*dbus.*\\n/g, "").slice(-1500));
    cdp.on("Target.targetCrashed", (crash) => report("A renderer crashed: " + JSON.stringify(crash)));
    void process.exited.then(() => report("Chromium exited: "));
  });`;

/** A Keel in a window. Whatever is typed, requests beyond loopback end at a server of our own. */
export function startConfined() {
  const deadEnd = serveSite();
  process.env.KEEL_CHROMIUM_FLAGS = `--proxy-server=${deadEnd.url("")}`;
  return startKeel({ window: true, config });
}

/** Acts that each start a command as a key would, and do not wait for its end. */
export function commandActs(keel, names) {
  const act = (name) => () => keel.eval(`await Promise.race([runForUser("${name}"), Bun.sleep(30)]); 0`);
  return Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, act(name)]),
  );
}

/** Acts that answer a prompt, if one is open. */
export function promptActs(keel) {
  const answers = { accept: "return", second: "down return", yes: "y e s return", name: "o return", cancel: "escape" };
  const act = (keys) => () =>
    keel.eval(`if (currentPrompt()) await Promise.race([press("${keys}"), Bun.sleep(100)]); 0`);
  return Object.fromEntries(Object.entries(answers).map(([name, keys]) => [name, act(keys)]));
}
