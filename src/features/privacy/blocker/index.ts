import {
  background,
  currentWebBuffer,
  defineCommand,
  defineMode,
  definePage,
  defineSetting,
  isWebBuffer,
  openPage,
  type WebBuffer,
  z,
} from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    blockerLists: string[];
    blockerRules: string[];
    blockerResources: string;
    blockerExceptions: string[];
    blockerUpdateDays: number;
  }
}

const uBlock = "https://ublockorigin.github.io/uAssets";

defineSetting({
  name: "blockerLists",
  doc: "The URLs and paths of blocker-mode's lists, each a hosts file or in EasyList syntax.",
  schema: z.array(z.string().min(1)),
  default: [
    "https://easylist.to/easylist/easylist.txt",
    "https://easylist.to/easylist/easyprivacy.txt",
    ...["filters", "privacy", "badware", "quick-fixes", "unbreak"].map((name) => `${uBlock}/filters/${name}.min.txt`),
  ],
});
defineSetting({
  name: "blockerRules",
  doc: "Filters of your own, each a host name or a line of EasyList syntax.",
  schema: z.array(z.string()),
  default: [],
});
defineSetting({
  name: "blockerResources",
  doc: "Where scriptlets and stand-in files come from: the URL or path of a resources.json, or uBlock Origin's folder.",
  schema: z.string(),
  default:
    "https://raw.githubusercontent.com/ghostery/adblocker/master/packages/adblocker/assets/ublock-origin/resources.json",
});
defineSetting({
  name: "blockerExceptions",
  doc: "The domains on whose pages nothing is blocked.",
  schema: z.array(z.string()),
  default: [],
});
defineSetting({
  name: "blockerUpdateDays",
  doc: "How many days old a fetched list may be before it is fetched again.",
  schema: z.number().positive(),
  default: 4,
});

let blocking: typeof import("./blocking") | undefined;

function load(): typeof import("./blocking") {
  blocking ??= require("./blocking") as typeof import("./blocking");
  return blocking;
}

defineMode<WebBuffer>({
  name: "blocker-mode",
  doc: "Refuse the requests, and hide the elements, that the filter lists name.",
  kind: "web-buffer",
  label: (buffer) => load().label(buffer),
  enable: (buffer) => background(buffer.withFrame((frame) => load().block(frame, buffer))),
});

defineCommand({
  name: "toggle-blocker-for-site",
  doc: "Stop blocking on this site's pages, or start again, and reload.",
  mode: "blocker-mode",
  run: () => load().toggleSite(currentWebBuffer()),
});

defineCommand({
  name: "update-blocker-lists",
  doc: "Fetch and read the filter lists again now. One that fails stays as it was.",
  run: () => background(load().update()),
});

definePage({
  name: "blocker",
  title: "Filter lists",
  modes: ["help-mode"],
  render: async () => (await import("./page")).FilterLists(await load().activeFilters()),
});

defineCommand({
  name: "list-blocker-lists",
  doc: "Open a page of the filter lists in use, with the lines of each that were not understood.",
  available: isWebBuffer,
  run: () => openPage("blocker"),
});
