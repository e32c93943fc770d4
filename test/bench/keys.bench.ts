// From a real key event in a page to the end of the frame that paints its effect.

import { startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";
import { percentile } from "./support";

const presses = 60;

/** Pages and the shell are different processes, so their times are taken on the system's clock. */
const probe = `globalThis.painted = undefined;
  globalThis.notePaint = () => {
    if (painted !== undefined) return;
    painted = null;
    requestAnimationFrame(() => setTimeout(() => { painted = performance.timeOrigin + performance.now() }));
  };`;

export default async function keys() {
  // A page cannot see a claimed key, but it sees Control go down in the same burst just before.
  const site = serveSite({
    "*": `<title>Page</title>${"<p>Some text, and <a href=/>a link</a>.".repeat(3000)}<script>${probe}
      addEventListener("keydown", (event) => { globalThis.pressed = performance.timeOrigin + event.timeStamp });
      addEventListener("scroll", notePaint);
      addEventListener("visibilitychange", () => document.hidden || notePaint());</script>`,
  });
  const keel = await startKeel({
    window: true,
    config: `import { configure } from "keel"; configure({ keyscheme: "emacs" });`,
    args: [site.url("/a"), site.url("/b")],
  });
  await keel.eval("for (const buffer of listBuffers()) await buffer.loaded()");
  await keel.shell(`${probe} new MutationObserver(notePaint).observe(document.body, { attributes: true })`);

  async function measure(name, key, inEffect, after = "") {
    const times = [];
    for (let round = -3; round < presses; round++) {
      await keel.eval("for (const buffer of listBuffers()) await buffer.evaluate('painted = undefined')");
      await keel.shell("painted = undefined");
      const from = await keel.eval("currentBuffer().id");
      await keel.settled();
      await Bun.sleep(50 + Math.random() * 17);
      await keel.keys(key);
      await Bun.sleep(60);
      const painted = await until(() => inEffect("painted"));
      if (round >= 0) times.push(painted - (await keel.eval(`await findBuffer(${from}).evaluate("pressed")`)));
      await keel.press(after);
    }
    const value = percentile(times, 0.95);
    return { name: `Key to paint, p95: ${name}`, value, unit: "ms", target: "16 ms", met: value <= 16 };
  }

  const rows = [
    await measure("open a prompt", "C-l", (code) => keel.shell(code), "escape"),
    await measure("switch buffer", "C-tab", (code) => keel.page(code)),
    await measure("scroll", "C-n", (code) => keel.page(code)),
  ];
  await keel.stop();
  return rows;
}
