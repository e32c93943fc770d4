import type { PageApi } from "keel/page";
import { inView, Overlay, type Shape } from "keel/page";
import { type Candidate, candidatesAmong, elementsIn, inbox, isSeen, suspects } from "./candidates.page";
import { roleOf, textOf, urlOf } from "./describe.page";
import { clearanceAmong, findSpot, frameOrigin, isHit, overlap, rectsOf, viewport } from "./geometry.page";
import type { Area, FoundElement, FoundFrame, HintsPage, Label } from "./protocol";

/** In a page of more elements than this, once hit tests have taken this long, only what may be covered gets one. */
const crowd = { elements: 1500, milliseconds: 3 };
const labelHeight = 15;

const css = `.label { padding: 0 3px; border-radius: 3px; background: var(--highlight); color: #1b1b1b;
    font: bold 11px/${labelHeight}px var(--monospace); }
  .label.current { outline: 1px solid #1b1b1b; }
  .label.marked { background: var(--accent); color: var(--background); }
  .box { border-radius: 3px; outline: 2px solid var(--highlight); }
  .box.current { outline-color: var(--accent); background: color-mix(in srgb, var(--highlight) 35%, transparent); }
  .box.marked { background: color-mix(in srgb, var(--accent) 30%, transparent); }
  .faded { opacity: 0.15; }`;

function describeFrame(frameId: string, frame: Element, shown: Area): FoundFrame {
  const { x, y, scale } = frameOrigin(frame);
  const [left, right] = [(shown.left - x) / scale, (shown.right - x) / scale];
  return { frameId, area: { left, right, top: (shown.top - y) / scale, bottom: (shown.bottom - y) / scale } };
}

const nextFrame = (): Promise<unknown> =>
  new Promise((resolve) => {
    requestAnimationFrame(resolve);
    setTimeout(resolve, 100);
  });

export default function hints(page: PageApi): HintsPage {
  const overlay = new Overlay(css);
  let targets: (Candidate & { line: number })[] = [];
  let pointed = false;
  const notePointer = (): void => {
    pointed = true;
  };
  Object.assign(globalThis, { keelHints: inbox });

  function shapesOf({ id, text, state }: Label, faded: boolean): Shape[] {
    const target = targets[id];
    const rect = target && rectsOf(target)[target.line];
    if (!rect || !inView(rect)) return [];
    const look = `${state ?? ""} ${faded ? "faded" : ""}`;
    const { x, y, width, height } = rect;
    if (!text) return [{ x, y, width, height, class: `box ${look}` }];
    // Up and to the left, so that the first letters stay readable; a box's label is where its scroll bar is.
    const left = target.role === "scrollable" ? Math.min(rect.right, innerWidth) - 36 : x - 7;
    const top = Math.min(y - 5, innerHeight - labelHeight);
    return [{ x: Math.max(0, left), y: Math.max(0, top), text, class: `label ${look}` }];
  }

  async function centre(id: number): Promise<void> {
    const element = targets[id]?.image ?? targets[id]?.element;
    element?.scrollIntoView({ block: "center", inline: "nearest", behavior: "instant" });
    // Clicks are routed to iframes by what was last drawn.
    await nextFrame().then(nextFrame);
  }

  return {
    collect(kind, frameIds, where) {
      const area = where === "anywhere" ? undefined : overlap(viewport(), where === "view" ? viewport() : where);
      if (!area && where !== "anywhere") return [];
      const shown = elementsIn(area);
      const frames = new Map(frameIds.map((id) => [page.frameElement(id), id]));
      const candidates = Map.groupBy(candidatesAmong(shown, kind), ({ element, image }) => image ?? element);
      const crowded = area && document.getElementsByTagName("*").length > crowd.elements;
      const deadline = performance.now() + crowd.milliseconds;
      let isClear: ReturnType<typeof clearanceAmong> | undefined;
      const found: (FoundElement | FoundFrame)[] = [];
      targets = [];
      for (const owner of shown) {
        const frameId = frames.get(owner);
        if (frameId && isSeen(owner)) {
          targets.push({ element: owner, line: 0 });
          found.push(describeFrame(frameId, owner, area ?? viewport()));
        }
        for (const candidate of candidates.get(owner) ?? []) {
          const { field, element, role = roleOf(field ?? element) } = candidate;
          if (crowded && performance.now() > deadline) isClear ??= clearanceAmong(shown);
          const spot = area ? findSpot(candidate, area, isClear?.bind(null, element)) : { x: 0, y: 0, line: 0 };
          if (!spot) continue;
          targets.push({ ...candidate, line: spot.line });
          const isEntered = role === "scrollable" || !!field;
          found.push({ x: spot.x, y: spot.y, role, text: textOf(field ?? element), url: urlOf(element), isEntered });
        }
      }
      return found;
    },
    countSuspects: () => suspects.length,
    lift(frameId, points) {
      const element = page.frameElement(frameId);
      if (!element) return points.map(() => null);
      const origin = frameOrigin(element);
      return points
        .map(({ x, y }) => ({ x: origin.x + x * origin.scale, y: origin.y + y * origin.scale }))
        .map((point) => (isHit({ element }, point) ? point : null));
    },
    draw: (labels, faded, theme) => overlay.show(theme, () => labels.flatMap((label) => shapesOf(label, faded))),
    hide: () => overlay.hide(),
    centre,
    async locate(id) {
      const target = targets[id];
      if (!target?.element.isConnected) return undefined;
      const spot = findSpot(target, viewport());
      if (spot) return spot;
      await centre(id);
      return findSpot(target, viewport());
    },
    awaitPointer() {
      pointed = false;
      addEventListener("pointermove", notePointer, { capture: true, once: true });
    },
    hasPointer: () => pointed,
    enter(id) {
      const target = targets[id];
      if (target) page.enter(target.field ?? target.element);
    },
  };
}
