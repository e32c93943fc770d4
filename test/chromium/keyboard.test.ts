import { expect, test } from "bun:test";
import { hooks } from "keel";
import { Keyboard, untilBlurred } from "../../src/chromium/keyboard";
import { until } from "../support/wait";

/** An owner that answers at once, but has the focus until it is told otherwise. */
function owner() {
  const made = { focused: true, asked: 0 };
  const hasFocus = async () => ++made.asked > 0 && made.focused;
  return Object.assign(made, { hasFocus, flushKeys: () => untilBlurred(hasFocus) });
}

test("keys that an owner reports after it has answered, but before it has lost the focus, come first", async () => {
  const taken = [];
  const stop = hooks.key.on(({ name }) => void taken.push(name));
  const [page, shell] = [owner(), owner()];
  const keyboard = new Keyboard(page);
  keyboard.move("prompt", shell, async () => {});
  keyboard.receive(shell, { name: "f22" });
  while (page.asked === 0) await Promise.resolve();
  await new Promise(setImmediate);
  expect(keyboard.trusts(page)).toBe(true);
  keyboard.receive(page, { name: "f21" });
  page.focused = false;
  await until(() => taken, ["f21", "f22"]);
  expect(keyboard.trusts(page)).toBe(false);
  stop();
});
