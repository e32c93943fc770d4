// Moves a page under the camera, for a picture that is larger than its pane.

import type { CameraPage } from "./protocol";

/** Animations change how elements look without a change to the DOM that the page could react to. */
function unpin(): Animation[] {
  return [...document.querySelectorAll("*")].flatMap((element) => {
    const { position } = getComputedStyle(element);
    const look = position === "fixed" ? { opacity: 0 } : position === "sticky" && { top: "auto", bottom: "auto" };
    return look ? element.animate([look, look], { fill: "both" }) : [];
  });
}

export default function camera(): CameraPage {
  let home: ScrollToOptions | undefined;
  let unpinned: Animation[] | undefined;
  return {
    async look(corner) {
      // A fixed header belongs in the first view alone.
      if (home) unpinned ??= unpin();
      home ??= { left: scrollX, top: scrollY };
      if (corner) scrollTo({ left: corner.x, top: corner.y, behavior: "instant" });
      for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
      const { width = innerWidth, height = innerHeight } = visualViewport ?? {};
      return { x: scrollX, y: scrollY, width, height, scale: devicePixelRatio };
    },
    finish() {
      for (const animation of unpinned ?? []) animation.cancel();
      if (home) scrollTo({ ...home, behavior: "instant" });
      home = unpinned = undefined;
    },
  };
}
