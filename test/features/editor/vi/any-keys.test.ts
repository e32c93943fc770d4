// Any of vi's keys, patterns and ex commands: no fault, no half of a character, and undo brings the text back.

import { afterEach, expect, test } from "bun:test";
import * as fc from "fast-check";
import { configure, onMessage, run, UserError } from "keel";
import { closeTexts, openText } from "../../../support/text";
import { texts } from "./vim/texts";

afterEach(closeTexts);

const words = (text) => text.trim().split(/\s+/);
const keys = words(`
  ${[..."abcdefghijklmnoprstuvwxyABCDEFGHIJLMNOPRSTUVWXY0239^$%*#&+-_|;,.'`\"<>~(){}[]😀"].join(" ")} <Esc> <Esc> <CR> <BS> <Del>
  <Tab> <Space> <C-v> <C-v> <C-a> <C-r> <C-o> <C-w> <C-u> <C-t> <C-d> <C-y> <Up> <Left> gv gq gn iw ap is it i( i"
`);
const pattern = words(
  String.raw`a . * \+ \( \) \| ^ $ [ ] \{ } 2 - \v \V \zs \ze \n \_ \@ = ! \< \% V \1 \u ~ & \r \= 😀 / g`,
);
const command = words("s/ g/ v/ d y m t j pu > < sort retab ce le ri u red k & % 0 1 $ , ; + - ' a / ? | norm");
const joined = (parts, most) => fc.array(fc.constantFrom(...parts), { maxLength: most }).map((all) => all.join(""));
const step = fc.oneof(
  { weight: 4, arbitrary: joined(keys, 8) },
  joined(pattern, 6).map((text) => `/${text}<CR>`),
  fc.tuple(joined(pattern, 5), joined(pattern, 3)).map(([from, to]) => `:%s/${from}/${to}/g<CR>`),
  joined(command, 5).map((text) => `:${text}<CR>`),
);

test("random keys, patterns and ex commands", async () => {
  const faults = [];
  const undos = [
    configure({ viSharesClipboard: false }),
    onMessage(({ level, error }) => level === "error" && !(error instanceof UserError) && faults.push(error)),
  ];
  const modes = fc.constantFrom("text-mode", "c-mode");
  const property = fc.asyncProperty(
    fc.constantFrom(...texts),
    modes,
    fc.array(step, { maxLength: 6 }),
    async (text, mode, steps) => {
      await closeTexts();
      const buffer = await openText("", { keyscheme: "vi", mode, text });
      for (const typed of steps) {
        await run("vi-keys", `${typed}<Esc><Esc><Esc>`).catch(
          (error) => error instanceof UserError || faults.push(error),
        );
        await buffer.enableMode("vi-normal-mode");
      }
      if (faults.length > 0) throw faults.splice(0)[0];
      expect(buffer.text.isWellFormed()).toBe(true);
      for (let left = 100; left > 0 && buffer.text !== text; left--) await run("undo");
      expect(buffer.text).toBe(text);
    },
  );
  const { KEEL_TEST_SEED = 1, KEEL_TEST_RUNS = 400 } = process.env;
  await fc.assert(property, { seed: Number(KEEL_TEST_SEED), numRuns: Number(KEEL_TEST_RUNS) }).finally(() => {
    for (const undo of undos) undo();
  });
}, 120_000);
