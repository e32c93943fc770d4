import { expect, test } from "bun:test";
import {
  createTextBuffer,
  createWebBuffer,
  currentBuffer,
  currentWindow,
  listBuffers,
  listWindows,
  panesOf,
  press,
  run,
  showBuffer,
  splitPane,
} from "keel";
import { useScratchBuffer } from "../support/in-process";

useScratchBuffer();

const text = (name, opener) => createTextBuffer({ name, opener, text: "0123456789", temporary: true });
const shown = () => currentWindow().workspace.panes.map(({ buffer }) => buffer.title);
const sizes = () =>
  [...currentWindow().workspace.rects.values()].map(
    ({ width, height }) => `${Math.round(width * 100)}x${Math.round(height * 100)}`,
  );

test("panes split, resize and close", async () => {
  await run("split-pane-right");
  await run("split-pane-below");
  await run("widen-pane", 5);
  await run("shrink-pane");
  expect(sizes()).toEqual(["70x46", "70x54", "30x100"]);
  await run("delete-pane");
  expect(sizes()).toEqual(["70x100", "30x100"]);
  await expect(run("grow-pane")).rejects.toThrow("No pane lies above or below");
  await run("delete-other-panes");
  await expect(run("delete-pane")).rejects.toThrow("only pane");
});

test("a text in two panes has a cursor in each, which follows edits", async () => {
  const buffer = text("a");
  showBuffer(buffer);
  buffer.point.moveTo(8);
  await run("split-pane-right");
  buffer.point.moveTo(0);
  await press("x y");
  await run("next-pane");
  expect(buffer.point.position).toBe(10);
  await run("previous-pane");
  expect(buffer.point.position).toBe(2);
});

test("a page is in one pane at a time", async () => {
  const page = createWebBuffer({ url: "https://example.org/", title: "page" });
  showBuffer(page);
  await run("split-pane-right");
  expect(shown()).toEqual(["page", "scratch"]);
  await run("switch-buffer-next-pane", page);
  expect(shown()).toEqual(["scratch", "page"]);
});

test("a panel keeps its buffer, and closes with it", async () => {
  const pane = splitPane("left", { buffer: text("panel"), panel: true });
  await run("select-pane", pane.id);
  showBuffer(text("a"));
  expect(shown()).toEqual(["panel", "a"]);
  await run("delete-all-panel-buffers");
  expect(shown()).toEqual(["a"]);
});

test("workspaces each keep their panes", async () => {
  await run("split-pane-right");
  await press("M-z c");
  showBuffer(text("a"));
  await press("M-z r w return M-z 0");
  expect(shown()).toEqual(["scratch", "scratch"]);
  await press("M-z z");
  expect([shown(), currentWindow().workspace.name]).toEqual([["a"], "w"]);
  await press("M-z n M-z p M-z d");
  expect([shown().length, currentWindow().workspaces.length]).toEqual([2, 1]);
});

test("closing a window keeps its buffers", async () => {
  await run("make-window");
  const buffer = currentBuffer();
  await run("delete-current-window");
  expect([listWindows().length, listBuffers().includes(buffer), panesOf(buffer)]).toEqual([1, true, []]);
});

test("buffers cycle in tree order, and closing one shows the most recent", async () => {
  const root = currentBuffer();
  text("other");
  text("child", root);
  const order = [];
  for (const command of ["next", "next", "next", "previous", "last"]) {
    await run(`switch-buffer-${command}`);
    order.push(currentBuffer().title);
  }
  expect(order).toEqual(["child", "other", "scratch", "other", "scratch"]);
  await run("delete-current-buffer");
  expect(currentBuffer().title).toBe("other");
  await press("C-tab return");
  expect(currentBuffer().title).toBe("child");
});
