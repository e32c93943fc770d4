import { startKeel } from "../support/keel";
import { serveSite } from "../support/site";
import { afterFrame, counted, median, scale } from "./support";

const links = Array.from({ length: 5000 * scale }, (_, index) => `<a href="/${index}">Link number ${index}</a>`);
const pages = { "/list": `<ul><li>${links.join("<li>")}</ul>`, "/dense": links.join(" ") };

/** In the isolated world: the time from the key's X event to the end of the frame that paints the labels. */
const probe = `times = [];
  const stop = Event.prototype.stopImmediatePropagation;
  let pressed;
  Event.prototype.stopImmediatePropagation = function () { if (this.type === "keydown") pressed = this.timeStamp; stop.call(this) };
  new MutationObserver((changes) => {
    if (changes.some(({ addedNodes }) => addedNodes.length))
      ${afterFrame}(() => times.push(performance.now() - pressed));
  }).observe(document.documentElement, { childList: true })`;

export default async function hints() {
  const site = serveSite(pages);
  const keel = await startKeel({ window: true });
  const inWorld = (code) => `await currentBuffer().frame.top.evaluate(${JSON.stringify(code)})`;
  const rows = [];
  try {
    for (const path of Object.keys(pages)) {
      const times = [];
      let shown = 0;
      // A new document each time, so that nothing in the page is warm.
      for (let round = 0; round < 7; round++) {
        await keel.run("set-url", site.url(`${path}?${round}`));
        await keel.settled();
        await keel.eval(inWorld(probe));
        await Bun.sleep(500);
        await keel.keys("C-j");
        // Keeps the polling out of the measured time.
        await Bun.sleep(300);
        times.push(await keel.waitFor(inWorld("times[0]")));
        shown = await keel.eval("currentPrompt().rowCount");
        await keel.press("escape");
      }
      const value = median(times);
      const name = `Key to hint labels, ${counted(links.length)} links, ${shown} in view`;
      rows.push({ name, value, unit: "ms", target: "at most 50 ms", met: value <= 50 });
    }
  } finally {
    await keel.stop();
    site.stop();
  }
  return rows;
}
