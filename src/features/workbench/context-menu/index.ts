import {
  bufferOfFrame,
  defineShellModule,
  focusPane,
  fromFrameUrl,
  listShells,
  onShellMessage,
  openUrl,
  own,
  panesOf,
  Registry,
  reportError,
  runForUser,
  type ShellWindow,
  schemeOf,
  type Undo,
  UserError,
  type WebBuffer,
  webHooks,
  writeClipboard,
  z,
} from "keel/core";
import type { MenuContext, MenuMethods } from "./protocol";

/** What was under the pointer. These are the page's word. */
export interface ContextMenuTarget {
  readonly buffer: WebBuffer;
  readonly link?: string;
  /** The URL of an image, a video or a sound. */
  readonly source?: string;
  readonly selection?: string;
}

export interface ContextMenuEntry {
  readonly label: string;
  /** What the pointer must be on for the entry to show: by default anything. */
  readonly contexts?: readonly MenuContext[];
  /** A command's name, or a function. */
  readonly run: string | ((target: ContextMenuTarget) => unknown);
}

const entries = new Registry<ContextMenuEntry & { name: string }>("context menu entry");
const menus = defineShellModule<MenuMethods>(new URL("./menu.client.ts", import.meta.url));

function showIn(shell: ShellWindow): void {
  const items = entries.list().map(({ label, contexts = ["all" as const] }) => ({ id: label, title: label, contexts }));
  menus
    .in(shell)
    .show(items)
    .catch((error) => shell.closed || reportError(error));
}

/** Adds an entry to the menu that a right click opens in a page, in place of any with the same label. */
export function defineContextMenuEntry(entry: ContextMenuEntry): Undo {
  const remove = entries.add({ ...entry, name: entry.label });
  listShells().forEach(showIn);
  return own(() => {
    remove();
    listShells().forEach(showIn);
  });
}

const equipped = new WeakSet<ShellWindow>();

// After the first page, so that start-up does not wait for it.
webHooks.loaded.on("context menu", ({ frame }) => {
  if (!frame || equipped.has(frame.shell)) return;
  equipped.add(frame.shell);
  showIn(frame.shell);
});

defineContextMenuEntry({
  label: "Open link in new buffer",
  contexts: ["link"],
  run: ({ link = "", buffer }) => {
    const scheme = schemeOf(link);
    const allowed = scheme ? scheme.cors || scheme === schemeOf(buffer.url) : /^https?:/.test(link);
    if (!allowed) throw new UserError(`This page may not open ${link}`);
    return openUrl(link, { where: "background", opener: buffer });
  },
});

defineContextMenuEntry({ label: "Copy link", contexts: ["link"], run: ({ link = "" }) => writeClipboard(link) });

const text = z.string().optional();
const clickSchema = z.object({ frame: z.string(), label: z.string(), link: text, source: text, selection: text });

onShellMessage("keel:context-menu", clickSchema, ({ frame, label, link, source, selection }) => {
  const buffer = bufferOfFrame(frame);
  if (!buffer) return undefined;
  const { run } = entries.get(label);
  const [pane] = panesOf(buffer);
  if (pane) focusPane(pane);
  const shown = (url?: string): string | undefined => url && fromFrameUrl(url, schemeOf(buffer.url));
  if (typeof run === "string") return runForUser(run);
  return run({ buffer, link: shown(link), source: shown(source), selection });
});
