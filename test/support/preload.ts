// No test touches the real home, config or data folders.

import { afterAll } from "bun:test";
import { removeScratch, xdgEnvironment } from "./scratch";
import { stopDisplay } from "./x11";

Object.assign(process.env, xdgEnvironment());

afterAll(() => {
  stopDisplay();
  removeScratch();
});
