// Compiling the usual lists takes seconds, in which keys must go on.

import { compile } from "./compile";

declare const self: Worker;

self.onmessage = ({ data }: MessageEvent): void => self.postMessage(compile(data.lists, data.resources));
