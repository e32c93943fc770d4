// The least that any program does which hosts a page as Keel does: Chromium, the shell app, and one frame.

import { Browser, evaluate } from "../../src/chromium/browser";
import { findChromium } from "../../src/chromium/find";
import { serveAssets } from "../../src/shell/assets";

const [dataFolder, url] = process.argv.slice(2);
const browser = await Browser.launch({ program: findChromium(), dataFolder, port: serveAssets(), headless: false });
process.on("SIGTERM", () => browser.close().then(() => process.exit()));
const { cdp } = await browser.openWindow();
const show = `keel.call("core", "draw", [{ slots: { page: { x: 0, y: 0, width: 1, height: 1 } } }]);
  keel.call("core", "createFrame", ["page", "persist:web", ${JSON.stringify(url)}])`;
// The shell's script calls the binding once it has run.
cdp.once("Runtime.bindingCalled", () => evaluate(cdp, show));
await Promise.all([cdp.send("Runtime.enable"), cdp.send("Runtime.addBinding", { name: "keelSend" })]);
await evaluate(cdp, "globalThis.keel?.hello()").catch(() => {});
