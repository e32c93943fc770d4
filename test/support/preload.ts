// No test touches the real home, config or data folders.

import { afterAll } from "bun:test";
import { removeScratch, xdgEnvironment } from "./scratch";
import { stopDisplay } from "./x11";

Object.assign(process.env, xdgEnvironment());

// Every test has all of Keel's commands, whichever files it imports.
await import("keel");

afterAll(() => {
  stopDisplay();
  removeScratch();
});
