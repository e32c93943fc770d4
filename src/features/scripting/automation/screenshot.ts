import { definePageModule, defineShellModule, type Frame, ignore } from "keel/core";
import { type AutomationOptions, type ElementTarget, Step } from "./attempt";
import type { Box, CameraPage, Stitcher, Tile, View } from "./protocol";

export interface ScreenshotOptions extends AutomationOptions {
  /** The whole document, and not only what the pane shows. */
  readonly fullPage?: boolean;
  readonly element?: ElementTarget;
}

/** The longest side, in pixels, that a canvas or a WebP file can have. */
const sideLimits = { png: 65_535, jpeg: 65_500, webp: 16_383 };
const areaLimit = 2 ** 28;

const cameraModule = definePageModule<CameraPage>(new URL("./camera.page.ts", import.meta.url));
const stitcher = defineShellModule<Stitcher>(new URL("./stitch.client.ts", import.meta.url));

const holds = (view: View, { x, y, width, height }: Box): boolean =>
  x >= view.x && y >= view.y && x + width <= view.x + view.width && y + height <= view.y + view.height;

function* corners(area: Box, view: View): Generator<{ x: number; y: number }> {
  // Views overlap a little, so that rounding leaves no seam.
  const stride = (length: number): number => Math.max(1, Math.floor(length) - 2);
  for (let y = area.y; y < area.y + area.height; y += stride(view.height)) {
    for (let x = area.x; x < area.x + area.width; x += stride(view.width)) {
      yield { x, y };
      if (x + view.width >= area.x + area.width) break;
    }
  }
}

/** Asked for more than it shows, a frame repeats what it shows. So the page is scrolled, and its views are joined. */
async function takeTiles(step: Step, { cdp, top }: Frame, area: Box, sideLimit: number): Promise<Tile[]> {
  if (!top) throw step.failure("the page has no document");
  const camera = cameraModule.in(top);
  const take = async (view: View): Promise<Tile> => ({ view, png: (await cdp.send("Page.captureScreenshot")).data });
  const present = await step.within(camera.look(null).finally(camera.finish));
  if (holds(present, area)) return [await step.within(take(present))];
  const [width, height] = [Math.round(area.width * present.scale), Math.round(area.height * present.scale)];
  if (Math.max(width, height) > sideLimit || width * height > areaLimit) {
    throw step.failure(`${width} by ${height} pixels is too large for this format`);
  }
  const tiles: Tile[] = [];
  try {
    for (const corner of corners(area, present)) tiles.push(await step.within(camera.look(corner).then(take)));
    return tiles;
  } finally {
    camera.finish().catch(ignore);
  }
}

/** Resolves to the picture, in base 64, in the format that the file's name asks for. */
export async function screenshot(file: string, { fullPage, element, ...options }: ScreenshotOptions): Promise<string> {
  const step = new Step(element ? "take a screenshot of" : "take a screenshot", element, options);
  const format = /\.jpe?g$/i.test(file) ? "jpeg" : /\.webp$/i.test(file) ? "webp" : "png";
  const frame = await step.show();
  if (!element && !fullPage) return (await step.within(frame.cdp.send("Page.captureScreenshot", { format }))).data;
  const area = await step.retry((page, locator) => page.measure(element ? locator : null));
  const tiles = await takeTiles(step, frame, area, sideLimits[format]);
  return stitcher.in(frame.shell).stitch(area, tiles, `image/${format}`);
}
