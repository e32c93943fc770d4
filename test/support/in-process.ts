// For tests that run Keel in the test's own process, with text buffers and no Chromium.

import { afterEach, beforeEach } from "bun:test";
import {
  createTextBuffer,
  currentBuffer,
  currentWindow,
  deleteBuffer,
  listBuffers,
  listMessages,
  press,
  run,
  showBuffer,
} from "keel";
import { disown, withOwner } from "../../src/core/owner";

/** Runs `body`, and takes back after the test all that it defined and configured. */
export function defining(body) {
  return () => withOwner("test", async () => body()).finally(() => disown("test"));
}

export const lastMessage = () => listMessages().at(-1)?.text;

/** Gives each test of the file one pane with one empty text buffer. */
export function useScratchBuffer() {
  const reset = async () => {
    showBuffer(createTextBuffer({ name: "scratch", temporary: true }));
    for (const prompt of currentWindow().prompts.toReversed()) prompt.cancel();
    await press("f20");
    while (currentWindow().workspaces.length > 1) await run("workspace-delete");
    await run("delete-other-panes");
    for (const buffer of listBuffers()) if (buffer !== currentBuffer()) await deleteBuffer(buffer, { force: true });
  };
  beforeEach(reset);
  afterEach(reset);
}
