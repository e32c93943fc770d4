// From a real key event in a page to the end of the frame that paints its effect.

import { scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";
import { sendKeys, xdotool } from "../support/x11";
import { afterFrame, percentile, qutebrowser, spawnOnDisplay } from "./support";

const presses = 60;

/** Pages and the shell are different processes, so their times are taken on the system's clock. */
const probe = `globalThis.painted = undefined;
  globalThis.notePaint = () => {
    if (painted !== undefined) return;
    painted = null;
    ${afterFrame}(() => { painted = performance.timeOrigin + performance.now() });
  };`;

const text = "<p>Some text, and <a href=/>a link</a>.".repeat(3000);

/** The same for a scroll key in qutebrowser. Its page cannot be asked, so it reports each time itself. */
async function peerScrolling() {
  const times = [];
  const site = serveSite({
    "/": `${text}<script>let pressed;
      addEventListener("keydown", (event) => { pressed = event.timeStamp });
      addEventListener("scroll", () => requestAnimationFrame(() => setTimeout(() => fetch("/time?" + (performance.now() - pressed)))));
      onload = () => fetch("/ready")</script>`,
    "/ready": "",
    "/time": (request) => {
      times.push(Number(new URL(request.url).search.slice(1)));
      return "";
    },
  });
  const home = scratch({
    "config/qutebrowser/config.py": `config.load_autoconfig(False)
c.input.forward_unbound_keys = "all"
config.bind("<Ctrl-n>", "scroll-px 0 50")`,
    // Without this, its first start opens pages of its own.
    "data/qutebrowser/state": "[general]\nquickstart-done = 1\nconfig-migration-shown = 1\nsession-warning-shown = 1\n",
  });
  const peer = await spawnOnDisplay(qutebrowser(site.url("/")), home);
  try {
    await until(() => site.requests.length > 1);
    await Bun.sleep(3000);
    await xdotool("search", "--onlyvisible", "--class", "qutebrowser", "windowfocus", "--sync");
    for (let round = 1; round <= presses + 3; round++) {
      await sendKeys("C-n");
      await Bun.sleep(150 + Math.random() * 17);
    }
    const value = percentile(times.slice(3), 0.95);
    if (times.length < presses || !(value < 1000)) throw new Error(`qutebrowser gave no times: ${times}`);
    return { name: "qutebrowser", value };
  } finally {
    peer.kill();
    await peer.exited;
  }
}

export default async function keys() {
  // A page cannot see a claimed key, but it sees Control go down in the same burst just before.
  const site = serveSite({
    "*": `<title>Page</title><textarea oninput="notePaint()"></textarea>${text}<script>${probe}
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
  ];
  const scrolling = await measure("scroll", "C-n", (code) => keel.page(code));
  await keel.page(`document.querySelector("textarea").focus()`);
  const typing = await measure("type in a page's field", "a", (code) => keel.page(code));
  await keel.stop();
  return [...rows, { ...scrolling, peer: await peerScrolling() }, typing];
}
