import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { runProgram, runProgramSync, shellCommand, startProgram } from "../../src/store/program";
import { scratch } from "../support/scratch";
import { until } from "../support/wait";

const asText = ({ stdout, stderr, code }) => [String(stdout), String(stderr), code];

test.each([runProgram, runProgramSync])("%p gives input, and returns both outputs and the status", async (runIt) => {
  const finished = await runIt(shellCommand("tr a b; echo $WORD >&2; exit 3"), {
    input: "aa",
    env: { PATH: process.env.PATH, WORD: "oops" },
  });
  expect(asText(finished)).toEqual(["bb", "oops\n", 3]);
});

test("no shell reads the words", async () => {
  expect(asText(await runProgram(["printf", "%s", "$HOME; `id` *"]))).toEqual(["$HOME; `id` *", "", 0]);
});

test("a missing program and a missing folder are told apart", async () => {
  await expect(runProgram(["no-such-program"])).rejects.toThrow("The program no-such-program was not found");
  const cwd = `${scratch()}/gone`;
  await expect(runProgram(["true"], { cwd })).rejects.toThrow(`No such folder: ${cwd}`);
});

test("a program that outlasts its limit is killed", async () => {
  expect(await runProgram(["sleep", "600"], { limitMs: 20 })).toMatchObject({ killed: true });
});

test("stopping a program ends what it started", async () => {
  const running = startProgram(shellCommand("sleep 600 & echo $!; wait"));
  const { value } = await running.stdout.getReader().read();
  const status = `/proc/${Number(Buffer.from(value))}/status`;
  expect(existsSync(status)).toBe(true);
  running.stop();
  await until(async () => !existsSync(status) || /^State:\s+Z/m.test(await Bun.file(status).text()));
});
