/** Something drawn over the page, in the viewport's coordinates. Without a size it is as large as its text. */
export interface Shape {
  readonly x: number;
  readonly y: number;
  readonly width?: number;
  readonly height?: number;
  readonly class: string;
  readonly text?: string;
}

const layerCss = `.layer { position: absolute; inset: 0 auto auto 0; width: 0; height: 0; margin: 0; padding: 0; border: 0;
  overflow: visible; background: none; pointer-events: none; user-select: none; direction: ltr; }
  .layer > * { position: absolute; box-sizing: border-box; white-space: pre; }
  @media print { .layer { display: none; } }`;

const create = (): HTMLElement => document.createElementNS("http://www.w3.org/1999/xhtml", "div");

/**
 * Draws above everything in a document, modal dialogs included, and again whenever the page moves. It is in a closed
 * shadow root: CSS highlights would be simpler, but a page can read those, and so learn what is typed in the prompt.
 */
export class Overlay {
  readonly #host = create();
  readonly #layer = create();
  readonly #sheet = new CSSStyleSheet();
  readonly #watcher = new MutationObserver(() => this.handleEvent());
  #shapes: (() => Shape[]) | undefined;
  #theme: string | undefined;
  #frame = 0;

  constructor(private readonly css: string) {
    const root = this.#host.attachShadow({ mode: "closed" });
    root.adoptedStyleSheets = [this.#sheet];
    root.append(this.#layer);
    this.#host.style.cssText = "all: initial !important; display: contents !important";
    this.#layer.className = "layer";
    this.#layer.popover = "manual";
  }

  /** `theme` is Keel's `themeCss()`. */
  show(theme: string, shapes: () => Shape[]): void {
    if (theme !== this.#theme) this.#sheet.replaceSync(theme.replace(":root", ".layer") + layerCss + this.css);
    this.#theme = theme;
    this.#shapes = shapes;
    if (!this.#host.isConnected) {
      document.documentElement.append(this.#host);
      this.#layer.showPopover();
      for (const type of ["scroll", "resize"]) addEventListener(type, this, { capture: true, passive: true });
      this.#watcher.observe(document, { subtree: true, childList: true, characterData: true });
    }
    this.#draw();
  }

  hide(): void {
    this.#shapes = undefined;
    this.#watcher.disconnect();
    for (const type of ["scroll", "resize"]) removeEventListener(type, this, true);
    this.#layer.replaceChildren();
    this.#host.remove();
  }

  handleEvent(): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#draw());
  }

  #draw(): void {
    if (!this.#shapes) return;
    // The layer scrolls with the document, so that what it shows does not lag behind.
    const origin = this.#layer.getBoundingClientRect();
    const parts = document.createDocumentFragment();
    for (const { x, y, width, height, class: name, text } of this.#shapes()) {
      const part = parts.appendChild(create());
      const size = width === undefined ? "" : `width:${width}px;height:${height}px`;
      part.className = name;
      part.style.cssText = `left:${x - origin.x}px;top:${y - origin.y}px;${size}`;
      if (text) part.textContent = text;
    }
    this.#layer.replaceChildren(parts);
  }
}
