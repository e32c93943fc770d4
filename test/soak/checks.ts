// What must hold during and after any round.

import { endsWithin } from "../../src/core/time";
import { until } from "../support/wait";
import { marks } from "./support";

/** Types real keys while a round is played, and checks that Keel takes each once and in order. */
export function typist(keel) {
  const typed = [];
  const times = [];
  return {
    async type(count) {
      const keys = Array.from({ length: count }, (_, index) => marks[(typed.length + index) % marks.length]);
      typed.push(...keys);
      if (count === 0) return;
      times.push([Date.now(), `typing ${keys}`]);
      await keel.keys(keys.join(" "));
      times.push([Date.now(), "typed"]);
    },
    async check() {
      await endsWithin(
        until(async () => (await keel.eval("soakKeys.length")) >= typed.length),
        4000,
      );
      const [taken, trace] = await keel.eval("[soakKeys.splice(0), soakTrace.splice(0)]");
      const wrong = typed.findIndex((key, index) => key !== taken[index]);
      if (wrong < 0 && taken.length === typed.length) return typed.length;
      const [at] = times.find(([, text]) => text.includes(typed[wrong])) ?? times.at(-1);
      const around = [...times, ...trace].filter(([time]) => Math.abs(time - at) < 500).sort(([a], [b]) => a - b);
      const lines = [`Typed ${typed}, but Keel took ${taken}`, ...around.map(([time, text]) => `${time - at} ${text}`)];
      throw new Error(lines.join("\n    ").replaceAll("C-M-S-", ""));
    },
  };
}

/** Cancels the open prompts, until no command opens another. */
async function closePrompts(keel) {
  await keel.waitFor(`const open = () => listWindows().flatMap((window) => window.prompts);
    for (const prompt of open().toReversed()) prompt.cancel();
    await Bun.sleep(150);
    open().length === 0`);
}

/** Real keys open a prompt, and all that is typed in one burst with them arrives in it. */
export async function takesKeys(keel) {
  await closePrompts(keel);
  // Commands may be waiting for a key each.
  await keel.keys("escape escape escape escape");
  await Bun.sleep(100);
  await closePrompts(keel);
  const at = Date.now();
  await keel.keys("f9 s o a k");
  await keel.waitFor(`currentWindow().prompts.some(({ input }) => input === "soak")`).catch(async () => {
    const [inputs, trace] = await keel.eval(
      "[currentWindow().prompts.map(({ input }) => input), soakTrace.slice(-40)]",
    );
    const lines = trace.map(([time, text]) => `${time - at} ${text}`);
    throw new Error([`Typed soak, but the prompts hold ${JSON.stringify(inputs)}`, ...lines].join("\n    "));
  });
  await closePrompts(keel);
}

/** The errors shown since the last call that are not refusals: a user can do nothing with them. */
export function faults(keel) {
  return keel.eval(`globalThis.soakSeen ??= new WeakSet();
    listMessages()
      .filter((one) => one.level === "error" && !(one.error instanceof UserError) && !one.text.includes("The page changed") && !soakSeen.has(one))
      .map((one) => (soakSeen.add(one), one.error?.stack?.split("\\n").slice(0, 5).join("\\n") ?? one.text))`);
}

/** Who has the keyboard, and how the pages stand, for a report. */
export function describeState(keel) {
  return keel.eval(`const { keyboard } = await shellOf();
    const on = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");
    const page = ({ url, frame = {} }) => {
      const { blank, navigating, unresponsive, takesKeys, top } = frame;
      return [url, frame.id, on({ blank, navigating, unresponsive, takesKeys, top })].join(" ");
    };
    [
      "Keys go to " + keyboard.target + " " + keyboard.state.phase.name + " " + on({ moving: keyboard.moving, focused: await valueWithin(keyboard.owner.hasFocus(), 500) }),
      ...currentWindow().prompts.map(({ title }) => "Prompt: " + title),
      ...listBuffers().filter(isWebBuffer).map(page),
      ...listMessages().slice(-3).map(({ text }) => "Message: " + text),
    ]`);
}
