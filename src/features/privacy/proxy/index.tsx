// Chromium has one proxy for all its pages, and takes it only as it starts. So the proxy is in use while any buffer
// has the mode, and carries the other buffers along.

import {
  type Buffer,
  background,
  defineCommand,
  defineMode,
  defineSetting,
  defineStatusSection,
  hooks,
  ignore,
  isExiting,
  listBuffers,
  redraw,
  reportError,
  routeChromium,
  UserError,
  type WebBuffer,
  webHooks,
  z,
} from "keel/core";
import { defineBufferState, saveSession } from "../../workbench/session/index";
// A load waits for the proxy after the rules have had their say, as one of them may turn it on.
import "../rules/index";

declare module "keel/core" {
  interface FeatureSettings {
    proxy: string;
  }
}

const address = /^(http|https|socks5h?):\/\/([\w.-]+|\[[\da-f:]+\])(:\d+)?\/?$/i;

defineSetting({
  name: "proxy",
  doc: "The server that proxy-mode uses: http://, https:// or socks5://, then its host and port. By default, Tor's.",
  schema: z
    .string()
    .refine((url) => address.test(url) && URL.canParse(url), "Expected http://HOST:PORT or socks5://HOST:PORT"),
  default: "socks5://127.0.0.1:9050",
});

let server: string | undefined;
let switching: Promise<void> = Promise.resolve();

const users = (): Buffer[] => listBuffers().filter((buffer) => buffer.hasMode("proxy-mode"));

/** Chromium's SOCKS5 always leaves names to the proxy, which is what the `h` asks for elsewhere. */
const serverOf = (buffer: Buffer): string =>
  buffer.setting("proxy").toLowerCase().replace("socks5h:", "socks5:").replace(/\/$/, "");

function use(next: string | undefined): Promise<void> {
  if (next !== server && !isExiting()) {
    server = next;
    (require("./fetch") as typeof import("./fetch")).routeFetch(next);
    switching = switching.catch(ignore).then(() => routeChromium(next));
    redraw();
  }
  return background(switching);
}

defineMode<WebBuffer>({
  name: "proxy-mode",
  doc: "Go through the configured proxy, by default Tor. While one buffer does, all do; each change reloads every page.",
  kind: "web-buffer",
  async enable(buffer) {
    if (server !== serverOf(buffer) && users().some((other) => other !== buffer))
      throw new UserError(`Another buffer uses ${server}, and Chromium can use only one proxy`);
    saveSession();
    await use(serverOf(buffer));
    // Closing a buffer must not reload all the others, so the proxy then stays until `stop-proxy`.
    return () => {
      saveSession();
      return buffer.deleted || users().length > 0 || use(undefined);
    };
  },
});

// A page that was read through the proxy must not come back without it.
defineBufferState({
  name: "proxy-mode",
  schema: z.literal(true),
  save: (buffer) => buffer.hasMode("proxy-mode") || undefined,
  restore: (buffer) => void buffer.enableMode("proxy-mode").catch(reportError),
});

defineCommand({
  name: "stop-proxy",
  doc: "Turn proxy-mode off in every buffer, and connect directly again.",
  available: () => server !== undefined,
  async run() {
    await Promise.all(users().map((buffer) => buffer.disableMode("proxy-mode")));
    await use(undefined);
  },
});

hooks.settingChanged.on("proxy", (name) => {
  // Loading the config again takes the setting away for a moment.
  const follow = (): unknown => users()[0] && use(serverOf(users()[0] as Buffer));
  return name === "proxy" && Bun.sleep(200).then(follow);
});

// No page may start in the Chromium that is on its way out.
webHooks.beforeLoad.on("wait for the proxy", (url) => switching.catch(ignore).then(() => url));

defineStatusSection({
  name: "proxy",
  order: 79,
  css: ".status-proxy { color: var(--warning) }",
  render: () =>
    server && <span title={`Every buffer goes through ${server}`}>all buffers via {new URL(server).host}</span>,
});
