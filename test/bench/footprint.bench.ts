// Memory and idle time, with all of Keel's processes counted.

import { readFileSync } from "node:fs";
import { scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";
import { plainChromium, processTree, spawnOnDisplay } from "./support";

const pages = 20;
const churned = 500;
/** Chromium collects garbage and writes its databases for a minute or so after pages have loaded. */
const [settlingSeconds, idleSeconds] = [90, 60];

function sumOver(pid, file, read) {
  return processTree(pid).reduce((sum, member) => {
    try {
      return sum + read(readFileSync(`/proc/${member}/${file}`, "utf8"));
    } catch {
      return sum;
    }
  }, 0);
}

const pssMegabytes = (pid) => sumOver(pid, "smaps_rollup", (text) => Number(/^Pss:\s+(\d+)/m.exec(text)[1]) / 1024);

/** User and system time, with that of children that have ended, in hundredths of a second. */
const cpuTicks = (pid) =>
  sumOver(pid, "stat", (text) => {
    const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
    return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0);
  });

/** In percent of a core. */
async function idleShare(pid) {
  await Bun.sleep(settlingSeconds * 1000);
  const ticks = cpuTicks(pid);
  await Bun.sleep(idleSeconds * 1000);
  return (cpuTicks(pid) - ticks) / idleSeconds;
}

export default async function footprint() {
  const site = serveSite({ "*": `<title>Page</title>${"<p>Some text, and <a href=/>a link</a>.".repeat(300)}` });
  // Each name under .localhost is a site of its own, as twenty real pages would be.
  const urls = Array.from({ length: pages }, (_, index) => `http://site-${index}.localhost:${site.port}/${index}`);

  const home = scratch();
  const peer = await spawnOnDisplay(plainChromium(home, ...urls), home);
  await until(() => site.requests.length >= pages);
  await Bun.sleep(5000);
  const plain = pssMegabytes(peer.pid);
  const plainIdle = await idleShare(peer.pid);
  peer.kill();
  await peer.exited;

  const keel = await startKeel({ window: true, args: urls });
  const { pid } = keel.child;
  await keel.eval("for (const buffer of listBuffers()) await buffer.loaded()");
  await Bun.sleep(5000);
  const memory = pssMegabytes(pid);
  const idle = await idleShare(pid);

  await keel.reset();
  const churn = async (count) => {
    await keel.eval(`for (let done = 0; done < ${count}; done += 5) {
      const opened = await Promise.all([1, 2, 3, 4, 5].map((n) => openUrl("${site.url("/")}" + (done + n), { where: "background" })));
      for (const buffer of opened) await deleteBuffer(buffer, { force: true });
    }`);
    await Bun.sleep(3000);
    await keel.eval(`await (await shellOf()).cdp.send("HeapProfiler.collectGarbage"); Bun.gc(true)`);
    await Bun.sleep(2000);
    const targets = await keel.eval(`(await (await chromium()).cdp.send("Target.getTargets")).targetInfos.length`);
    return { targets, memory: pssMegabytes(pid) };
  };
  const before = await churn(20);
  const after = await churn(churned);
  await keel.stop();

  const afterChurn = (what, unit, field, most) => ({
    name: `${what} after opening and closing ${churned} buffers`,
    value: after[field],
    unit,
    peer: { name: "before", value: before[field] },
    target: `${most} of it`,
    met: after[field] <= most * before[field],
  });
  return [
    {
      name: `Memory (PSS) with ${pages} pages`,
      value: memory,
      unit: "MB",
      peer: { name: "Chromium", value: plain },
      target: "1.25 of it",
      met: memory <= 1.25 * plain,
    },
    {
      name: `Idle with ${pages} pages`,
      value: idle,
      unit: "% of a core",
      peer: { name: "Chromium", value: plainIdle },
      target: "under 1%",
      met: idle < 1,
    },
    afterChurn("Memory (PSS)", "MB", "memory", 1.1),
    afterChurn("CDP targets", "", "targets", 1),
  ];
}
