// Opening and typing in large files.

import { join } from "node:path";
import { scratch, startKeel, until } from "../support/keel";
import { keyToPaint, median, percentile, scale } from "./support";

const unit = (n) =>
  `export function sum${n}(values: number[]): number {\n  return values.reduce((a, b) => a + b, ${n});\n}\n\n`;
const source = (bytes) => Array.from({ length: Math.ceil(bytes / 100) }, (_, n) => unit(n)).join("");
const keys = [..."typingspeedinalargefile".repeat(5)].flatMap((key, index) =>
  index % 4 === 3 ? [key, "backspace"] : [key],
);

/** From the command to the frame after the file's text is in the window. */
async function timeToShow(keel, file) {
  await keel.reset();
  await keel.shell(`globalThis.shownAt = undefined; new MutationObserver((_, observer) => {
    if (!document.querySelector(".slot:not(.hidden) .cm-line")?.textContent.startsWith("export")) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => { globalThis.shownAt = Date.now() }));
  }).observe(document.querySelector("#slots"), { subtree: true, childList: true, attributes: true })`);
  const start = await keel.eval(`const start = Date.now(); await run("find-file", ${JSON.stringify(file)}); start`);
  await Bun.sleep(500);
  return (await until(() => keel.shell("shownAt"))) - start;
}

/** Types in the middle of the current buffer. Gives the times to paint, and the longest message to the window. */
async function typeInMiddle(keel) {
  await keel.waitFor("!currentBuffer().view.loading");
  await keel.eval("currentBuffer().point.moveTo(currentBuffer().length >> 1).position");
  await keel.settled();
  await Bun.sleep(1500);
  await keel.eval(`const { cdp } = await shellOf(); globalThis.longest = 0;
    const note = (text = "") => { globalThis.longest = Math.max(longest, text.length) };
    const send = cdp.send.bind(cdp);
    cdp.send = (method, params) => (params?.returnByValue && /times|probe/.test(params.expression) || note(params?.expression), send(method, params));
    cdp.on("Runtime.bindingCalled", ({ payload }) => note(payload)); 0`);
  const times = await keyToPaint(keel, keys, ".slot:not(.hidden) .cm-content");
  return { times, longest: await keel.eval("longest") };
}

export default async function editor() {
  const folder = scratch({
    "small.ts": source(10_000),
    "large.ts": source(10 * scale * 2 ** 20),
    "line.ts": source(scale * 2 ** 20).replaceAll("\n", " "),
  });
  const keel = await startKeel({ window: true });
  try {
    const first = await timeToShow(keel, join(folder, "large.ts"));
    const large = await typeInMiddle(keel);
    const again = await timeToShow(keel, join(folder, "large.ts"));
    await timeToShow(keel, join(folder, "line.ts"));
    const line = await typeInMiddle(keel);
    await timeToShow(keel, join(folder, "small.ts"));
    const small = await typeInMiddle(keel);
    const atMost = (name, value, limit, unit = "ms") => ({
      name,
      value,
      unit,
      target: `at most ${limit} ${unit}`,
      met: value <= limit,
    });
    return [
      atMost(`Show a ${10 * scale} MB source file, as the first text since start`, first, 300),
      atMost(`Show a ${10 * scale} MB source file`, again, 300),
      atMost(`Key to paint in a ${10 * scale} MB file, p95`, percentile(large.times, 0.95), 16),
      atMost(`Key to paint in a ${scale} MB line, p95`, percentile(line.times, 0.95), 16),
      {
        name: `Key to paint in a ${10 * scale} MB file, median`,
        value: median(large.times),
        unit: "ms",
        peer: { name: "a 10 kB file", value: median(small.times) },
        target: "at most 1.5 of it",
        met: median(large.times) <= 1.5 * median(small.times),
      },
      atMost(
        "Longest message on the pipe while typing in either",
        Math.max(large.longest, line.longest),
        10_000,
        "bytes",
      ),
    ];
  } finally {
    await keel.stop();
  }
}
