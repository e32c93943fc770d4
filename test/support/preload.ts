// No test touches the real home, config or data folders.

import { afterAll } from "bun:test";
import { removeScratch, xdgEnvironment } from "./scratch";
import { stopDisplay } from "./x11";

Object.assign(process.env, xdgEnvironment());

// Features load in order through the public API, so a test must not be the first to import one.
await import("keel");

afterAll(() => {
  stopDisplay();
  removeScratch();
});
