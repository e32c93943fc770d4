// The outline of the current page, at the side of the window.

import {
  type Buffer,
  CommandButton,
  createWebBuffer,
  currentBuffer,
  currentWindow,
  defineCommand,
  definePage,
  deleteBuffer,
  findBuffer,
  hooks,
  ignore,
  isWebBuffer,
  pageUrl,
  panesOf,
  splitPane,
  type WebBuffer,
  webHooks,
} from "keel/core";
import { outlineOf } from "./outline";

const isOutline = (buffer: Buffer): buffer is WebBuffer => isWebBuffer(buffer) && buffer.url.startsWith("app:headings");
const urlFor = ({ id }: Buffer): string => pageUrl("headings", { buffer: id });

definePage({
  name: "headings",
  title: "Headings",
  css: `main { padding: 10px 8px } h2 { margin: 0 6px 6px; font-size: 13px } p { margin: 0 6px }
    h2, button.link { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
    button.link { width: 100%; padding: 2px 6px; color: var(--text); font-size: 13px }
    button.link:hover { background: var(--selection); text-decoration: none }`,
  async render({ req }) {
    const buffer = findBuffer(Number(req.query("buffer")));
    const outline = isWebBuffer(buffer) ? await outlineOf(buffer).catch(() => []) : [];
    return (
      <>
        <h2 class="muted">{buffer?.title ?? "Headings"}</h2>
        {outline.length === 0 && <p class="muted">No headings.</p>}
        {outline.map(({ text, depth }, index) => (
          <div style={`margin-left: ${depth * 12}px`} title={text}>
            <CommandButton class="link" run={["jump-to-heading", index, buffer?.id]}>
              {text}
            </CommandButton>
          </div>
        ))}
      </>
    );
  },
});

/** Shows the outline of `buffer` in the panel beside it, if there is one. */
function follow(buffer: Buffer, changed: boolean): void {
  if (isOutline(buffer) || panesOf(buffer).some(({ panel }) => panel)) return;
  const panel = currentWindow()
    .workspace.panes.map((pane) => pane.buffer)
    .find(isOutline);
  if (!panel) return;
  const url = urlFor(buffer);
  if (changed ? panel.url === url : panel.url !== url) panel.load(url).catch(ignore);
}

hooks.bufferShown.on("headings panel", (buffer) => follow(buffer, false));
webHooks.loaded.on("headings panel", (buffer) => follow(buffer, true));

defineCommand({
  name: "headings-panel",
  doc: "Show the page's outline in a panel at the side, or close that.",
  mode: "document-mode",
  run: async () => {
    const open = currentWindow().workspace.panes.find(({ buffer }) => isOutline(buffer));
    if (open) return void (await deleteBuffer(open.buffer));
    // The outline may come to show any page, so it is stored nowhere.
    const buffer = createWebBuffer({ url: urlFor(currentBuffer()), nosave: true });
    splitPane("left", { buffer, panel: true, share: 0.22 });
    await buffer.loaded();
  },
});
