import { afterEach, beforeEach, expect, test } from "bun:test";
import { createTextBuffer, defineCommand, deleteBuffer, listMessages, press, run, runForUser, showBuffer } from "keel";
import { keysFor } from "../../../support/keel";
import { until } from "../../../support/wait";

let buffer;
beforeEach(() => {
  buffer = createTextBuffer({ name: "process", temporary: true });
  showBuffer(buffer);
});
afterEach(() => deleteBuffer(buffer, { force: true }));

test("a process acts until its condition holds", async () => {
  buffer.configure({ process: { every: 0.001, action: () => buffer.append("x"), until: () => buffer.length === 3 } });
  await run("process-mode");
  await until(() => !buffer.hasMode("process-mode"));
  expect(buffer.text).toBe("xxx");
});

test("triggers during an action cause one more, and an action that throws ends the mode", async () => {
  let fire;
  let released = false;
  const gate = Promise.withResolvers();
  let actions = 0;
  buffer.configure({
    process: {
      trigger(_, given) {
        fire = given;
        return () => (released = true);
      },
      action: () => (++actions === 1 ? gate.promise : Promise.reject(new Error("worn out"))),
    },
  });
  await run("process-mode");
  for (let times = 0; times < 3; times++) fire();
  gate.resolve();
  await until(() => released);
  expect(actions).toBe(2);
  expect(listMessages().at(-1).text).toStartWith("process-mode: worn out");
});

test("repeat-every reruns a command, and repeat-mode asks for one", async () => {
  const undo = defineCommand({ name: "add-a-dot", doc: "Add a dot.", run: () => buffer.append(".") });
  await run("repeat-every", 0.001, "add-a-dot");
  await until(() => buffer.length > 2);
  await run("repeat-mode");
  expect(buffer.hasMode("process-mode")).toBe(false);
  buffer.setContent("");
  void runForUser("repeat-mode");
  await press(`${keysFor("add-a-dot")} return`);
  await until(() => buffer.length > 0);
  await expect(run("repeat-every", 0, "add-a-dot")).rejects.toThrow("bad seconds");
  undo();
});
