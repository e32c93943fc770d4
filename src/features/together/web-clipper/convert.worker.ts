// A long page takes a second or more, in which keys must go on.

import { convert } from "./convert";

declare const self: Worker;

self.onmessage = ({ data }: MessageEvent): void => {
  try {
    self.postMessage(convert(data));
  } catch (error) {
    self.postMessage(error instanceof Error ? error.message : String(error));
  }
};
