import { realpathSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type Buffer,
  coalesced,
  createWebBuffer,
  currentPane,
  definePageModule,
  deleteBuffer,
  deletePane,
  detached,
  hooks,
  ignore,
  listWindows,
  locatePane,
  type Pane,
  panesOf,
  readFileText,
  reportError,
  type SchemeContext,
  showBuffer,
  splitPane,
  type TextBuffer,
  textHooks,
  type Undo,
  UserError,
  type WebBuffer,
  webHooks,
} from "keel/core";
import { projectRoot } from "../../project/project/index";
import type { PreviewPage } from "./protocol";
import { documentResponse, type Format, fileWithin, refusal, render, resourceResponse } from "./responses";

const previewPage = definePageModule<PreviewPage>(new URL("./preview.page.ts", import.meta.url));
const previews = new WeakMap<Buffer, Preview>();
/** A page with scripts is loaded afresh, so that waits for a pause in the typing. */
const scriptedPauseMs = 300;

const formatOf = (source: TextBuffer): Format => (source.hasMode("html-mode") ? "html" : "markdown");

class Preview {
  readonly page: WebBuffer;
  /** The folder that the page knows as `/`. Text with no file has none. */
  readonly root: string | undefined;
  readonly pathname: string;
  /** The files that the page has loaded. */
  readonly used = new Set<string>();
  /** What the page was last given. */
  #shown: { doc: unknown; format: Format; scripted: boolean } | undefined;
  #pauseMs = 0;
  #timer: Timer | undefined;

  constructor(readonly source: TextBuffer) {
    const { file } = source;
    this.root = file && projectRoot(file);
    this.pathname = pathToFileURL(join("/", file && this.root ? relative(this.root, file) : "untitled")).pathname;
    // A preview is no place to come back to, in the history or after a restart.
    this.page = createWebBuffer({ url: this.url, title: source.name, opener: source, nosave: true });
    previews.set(this.page, this);
  }

  get url(): string {
    return `preview://${this.pathname}`;
  }

  /** Whether the page is this document, and not one that a link led to. */
  get isHome(): boolean {
    return this.page.url.replace(/[?#].*/, "") === this.url;
  }

  render(): string {
    const { source } = this;
    const format = formatOf(source);
    const start = performance.now();
    const { html, scripted } = render(source.text, format, `Preview of ${source.name}`);
    // Keys wait while a text is rendered, so a long one is rendered less often.
    const cost = this.#shown ? performance.now() - start : 0;
    this.#pauseMs = Math.max(scripted ? scriptedPauseMs : 0, cost > 8 ? Math.min(cost * 8, 2000) : 0);
    this.#shown = { doc: source.state.doc, format, scripted };
    return html;
  }

  /** Brings the page up to date with the text and the cursor, soon. */
  schedule(): void {
    clearTimeout(this.#timer);
    const pause = this.#shown?.doc === this.source.state.doc ? 0 : this.#pauseMs;
    this.#timer = detached(() => setTimeout(() => this.#update().catch(reportError), pause));
  }

  invalidate(): void {
    this.#shown = undefined;
    this.schedule();
  }

  readonly #update = coalesced(async () => {
    const { page, source } = this;
    if (page.deleted || source.deleted) return;
    const before = this.#shown;
    const stale = before?.doc !== source.state.doc;
    if (!this.isHome) return stale && page.load(this.url).catch(ignore);
    const top = page.frame?.partition === "scheme-preview" && !page.frame.unresponsive ? page.frame.top : undefined;
    if (stale) {
      const html = top && before?.format === formatOf(source) && !before.scripted && this.render();
      if (!html || this.#shown?.scripted) return page.reload().catch(ignore);
      await previewPage.in(top).show(html).catch(ignore);
    }
    if (top) await previewPage.in(top).follow(source.point.line.number, source.state.doc.lines).catch(ignore);
  });
}

export async function respond(request: Request, { buffer, type }: SchemeContext): Promise<Response> {
  const preview = previews.get(buffer);
  if (!preview) return refusal("This preview has ended. live-preview-mode starts one.");
  const { pathname } = new URL(request.url);
  const isDocument = type === "Document";
  if (isDocument && pathname === new URL(preview.pathname, request.url).pathname)
    return documentResponse(preview.render(), formatOf(preview.source));
  const file = preview.root && fileWithin(preview.root, pathname);
  const missing = refusal(`${pathname} is not a file that this preview can show`);
  if (!file) return missing;
  preview.used.add(file);
  if (!isDocument) return resourceResponse(file, type) ?? missing;
  const format = /\.(md|markdown)$/i.test(file) ? "markdown" : /\.html?$/i.test(file) && "html";
  if (!format) return missing;
  return documentResponse(render(readFileText(file), format, basename(file)).html, format);
}

/** Shows a buffer in the pane after the source's, and returns what puts the panes back as they were. */
function showBeside(source: TextBuffer, page: WebBuffer): Undo {
  const home = [currentPane(), ...panesOf(source)].find(({ buffer }) => buffer === source) ?? showBuffer(source);
  const panes = locatePane(home).workspace.panes.filter((pane) => pane === home || !pane.panel);
  const next: Pane | undefined = panes[panes.indexOf(home) + 1] ?? panes.find((pane) => pane !== home);
  const earlier = next?.buffer;
  const pane = next ? showBuffer(page, next) : splitPane("right", { buffer: page, pane: home });
  return () => {
    if (pane.buffer !== page || !listWindows().some((window) => window.panes.includes(pane))) return;
    if (earlier && !earlier.deleted) showBuffer(earlier, pane);
    else if (!earlier && locatePane(pane).workspace.panes.length > 1) deletePane(pane);
  };
}

export function startPreview(source: TextBuffer): () => Promise<unknown> {
  if (source.file && !source.hasMode("html-mode") && !source.hasMode("markdown-mode"))
    throw new UserError(`${source.name} is in neither markdown-mode nor html-mode`);
  const preview = new Preview(source);
  const { page } = preview;
  const restore = showBeside(source, page);
  const follow = (buffer: Buffer): unknown => (buffer === source || buffer === page) && preview.schedule();
  const stops = [
    textHooks.changed.on(follow),
    textHooks.moved.on(follow),
    webHooks.loaded.on(follow),
    textHooks.afterSave.on(({ file }) => file && preview.used.has(realpathSync(file)) && preview.invalidate()),
    hooks.layoutChanged.on(() => panesOf(page).length === 0 && source.disableMode("live-preview-mode")),
    hooks.bufferDeleted.on((buffer) => {
      if (buffer !== page) return;
      restore();
      return source.disableMode("live-preview-mode");
    }),
  ];
  page.ready().catch(ignore);
  return () => {
    for (const stop of stops) stop();
    restore();
    return deleteBuffer(page, { force: true });
  };
}
