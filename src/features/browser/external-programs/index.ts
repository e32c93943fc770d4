// What Keel hands to other programs: URLs such as mailto:, and files that it cannot show.

import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  arg,
  confirm,
  defineCommand,
  defineKeys,
  defineSetting,
  deleteBuffer,
  holdKeys,
  ignore,
  isDirectory,
  isExternalUrl,
  launchProgram,
  openUrl,
  readFileStart,
  run,
  setting,
  UserError,
  type WebBuffer,
  warn,
  webHooks,
  whichProgram,
  z,
} from "keel/core";
import { askForPage, siteOf } from "../dialogs/index";

declare module "keel/core" {
  interface FeatureSettings {
    externalOpener: string[];
  }
}

defineSetting({
  name: "externalOpener",
  doc: "The program, with any arguments, that opens a URL or a file outside Keel.",
  schema: z.array(z.string()).min(1),
  default: [process.platform === "darwin" ? "open" : "xdg-open"],
});

/** Hands a URL or an absolute path to the desktop's program for it. */
export function openExternally(target: string): void {
  const [program = "", ...args] = setting("externalOpener");
  if (!whichProgram(program)) throw new UserError(`${program} is missing; install xdg-utils, or set externalOpener`);
  void launchProgram([program, ...args, target]).then(
    (code) => code !== 0 && warn(`${program} could not open ${target} (exit code ${code})`),
  );
}

/** The pages that are asking, or were refused. They may ask again when the user has acted in them. */
const refused = new WeakMap<object, number>();

async function mayAsk({ frame }: WebBuffer): Promise<boolean> {
  const since = frame?.top && refused.get(frame.top);
  if (since === undefined) return true;
  return ((await frame?.focused?.sinceGesture().catch(ignore)) ?? Infinity) < performance.now() - since;
}

webHooks.externalUrl.on("ask, then open", async (given, buffer, byPage) => {
  const { href: url } = new URL(given);
  const page = buffer.frame?.top ?? buffer;
  if (byPage && refused.has(page) && !(await mayAsk(buffer))) return true;
  refused.set(page, Infinity);
  const shown = url.length > 300 ? `${url.slice(0, 300)}…` : url;
  const question = `${byPage ? `${siteOf(buffer.url)} wants to open` : "Open"} ${shown} in another program`;
  const wanted = await askForPage(buffer, () => confirm(byPage ? question : `${question}?`), { now: !byPage });
  refused.set(page, performance.now());
  if (!buffer.frame && buffer.url === given) await deleteBuffer(buffer, { force: true });
  if (wanted) openExternally(url);
  return true;
});

webHooks.frameCreated.on("links for other programs", (frame, buffer) =>
  frame.eachSession((cdp) =>
    cdp.on("Page.frameRequestedNavigation", ({ url, disposition }) => {
      if (disposition === "currentTab" && isExternalUrl(url)) void webHooks.externalUrl.run(url, buffer, true);
    }),
  ),
);

// A redirect to such a URL shows itself only by failing.
webHooks.loadFailed.on("redirects to other programs", async (buffer, code) => {
  const { url, frame } = buffer;
  if (code !== "ERR_UNKNOWN_URL_SCHEME" || !isExternalUrl(url) || !frame) return;
  await buffer.loaded();
  const { entries, currentIndex } = await frame.history();
  const before = entries[currentIndex - 1];
  await (before ? buffer.goToEntry(before.id) : buffer.load("about:blank"));
  await webHooks.externalUrl.run(url, buffer, true);
});

const pageFiles = /\.(x?html?|pdf|png|jpe?g|gif|webp|avif|bmp|ico|svg|mp[34]|m4a|webm|og[agv]|opus|flac|wav)$/i;

async function isBinary(path: string): Promise<boolean> {
  const head = await Promise.try(readFileStart, path, 4096).catch(ignore);
  const isUtf16 = head?.[0] !== undefined && head[0] + (head[1] ?? 0) === 0xff + 0xfe;
  return !isUtf16 && !!head?.includes(0);
}

defineCommand({
  name: "open-file",
  doc: "Open a file where it fits: a page, picture or PDF in a web buffer, text in the editor, the rest in another program.",
  args: { file: arg.file("Open file") },
  run: async ({ file }) => {
    const isFile = existsSync(file) && !isDirectory(file);
    if (isFile && pageFiles.test(file)) await openUrl(pathToFileURL(file).href, { where: "new" });
    else if (!isFile || !(await holdKeys(isBinary(file)))) await run("find-file", file);
    else if (await confirm(`Keel cannot show ${file}. Open it in another program?`)) openExternally(file);
  },
});

defineCommand({
  name: "open-file-externally",
  doc: "Open a file in the desktop's program for it.",
  args: { file: arg.existingFile("Open in another program") },
  run: ({ file }) => openExternally(file),
});

defineKeys("document-mode", { cua: { "C-o": "open-file" }, emacs: { "C-x C-f": "open-file" } });
