import type { HintsPage } from "./protocol";

const clickable =
  "a[href], button, input, select, textarea, summary, [onclick], [role=button], [role=link], [contenteditable]";
const labelStyle =
  "position:fixed;padding:0 3px;border-radius:3px;background:#ffd75e;color:#000;font:bold 12px/16px monospace";

export default function hints(): HintsPage {
  const layer = document.createElement("div");
  layer.style.cssText = "all:initial;position:fixed;z-index:2147483647;pointer-events:none";
  let places: DOMRect[] = [];
  const middle = ({ x, y, width, height }: DOMRect): { x: number; y: number } => ({
    x: x + width / 2,
    y: y + height / 2,
  });
  return {
    collect() {
      places = [...document.querySelectorAll(clickable)].flatMap(
        (element) =>
          [...element.getClientRects()].find((rect) =>
            element.contains(document.elementFromPoint(middle(rect).x, middle(rect).y)),
          ) ?? [],
      );
      document.documentElement.append(layer);
      return places.length;
    },
    show(labels, typed) {
      layer.replaceChildren();
      for (const [index, { left, top }] of places.entries()) {
        if (!labels[index]?.startsWith(typed)) continue;
        const label = layer.appendChild(document.createElement("span"));
        label.textContent = labels[index];
        label.style.cssText = `${labelStyle};left:${left}px;top:${top}px`;
      }
    },
    finish(index) {
      layer.remove();
      const place = places[index ?? -1];
      return place && middle(place);
    },
  };
}
