import type { ReadingLinePage } from "./protocol";

export default function readingLine(): ReadingLinePage {
  const line = document.createElementNS("http://www.w3.org/1999/xhtml", "keel-reading-line");
  let shown = false;
  let top = Math.round(innerHeight / 4);

  function attach(): void {
    if (shown && !line.isConnected) document.documentElement?.append(line);
  }
  addEventListener("DOMContentLoaded", attach);

  return {
    move(steps, height) {
      const wanted = top + steps * height;
      const margin = innerHeight / 5;
      const beyond = steps > 0 ? Math.max(0, wanted + height + margin - innerHeight) : Math.min(0, wanted - margin);
      const before = scrollY;
      if (steps !== 0) scrollBy({ top: beyond, behavior: "instant" });
      top = Math.max(0, Math.min(innerHeight - height, wanted - (scrollY - before)));
      line.style.cssText = `all: initial; position: fixed; z-index: 2147483646; inset: ${top}px 0 auto; height: ${height}px;
        background: rgb(255 200 40 / 0.22); box-shadow: 0 1px rgb(200 140 0 / 0.7); pointer-events: none`;
      shown = true;
      if (document.readyState !== "loading") attach();
    },
    hide() {
      shown = false;
      line.remove();
    },
  };
}
