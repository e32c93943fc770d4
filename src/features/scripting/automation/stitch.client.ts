import type { Stitcher } from "./protocol";

export default function stitcher(): Stitcher {
  return {
    async stitch(area, tiles, type) {
      const pixels = (length: number): number => Math.round(length * (tiles[0]?.view.scale ?? 1));
      const canvas = new OffscreenCanvas(Math.max(1, pixels(area.width)), Math.max(1, pixels(area.height)));
      const context = canvas.getContext("2d");
      // Where views overlap, the earlier one counts.
      for (const { view, png } of tiles.toReversed()) {
        const picture = await createImageBitmap(new Blob([Uint8Array.fromBase64(png)]));
        const size = [pixels(view.width), pixels(view.height)] as const;
        context?.drawImage(picture, 0, 0, ...size, pixels(view.x - area.x), pixels(view.y - area.y), ...size);
        picture.close();
      }
      return (await (await canvas.convertToBlob({ type })).bytes()).toBase64();
    },
  };
}
