import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { currentBuffer, currentWindow, listBuffers, press, run, setting } from "keel";
import { withPlaces } from "../../../../src/features/project/compile/places";
import { defining, lastMessage, useScratchBuffer } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { openText } from "../../../support/text";
import { until } from "../../../support/wait";

useScratchBuffer();

test.each([
  ["a.c:3:5: error: no", ["a.c", 3, 5]],
  ["a.c(3,5): error TS1", ["a.c", 3, 5]],
  ["my é.py:2: warning", ["my é.py", 2, 1]],
  ['  File "my é.py", line 7, in f', ["my é.py", 7, 1]],
  ["    at f (ROOT/a.c:9:2)", ["a.c", 9, 2]],
  ["  --> a.c:4:1", ["a.c", 4, 1]],
  ["at 12:30 on localhost:80, gone.c:1", undefined],
])("the place in %p", (line, expected) => {
  const root = scratch({ "a.c": "", "my é.py": "" });
  const place = withPlaces(line.replace("ROOT", root), root).find((piece) => piece.properties)?.properties.place;
  expect(place && [place.file.slice(root.length + 1), place.line, place.column]).toEqual(expected);
});

test("tests run only in a trusted project, and their failures can be visited", async () => {
  const output = "10%\r\x1b[31mfailed\x1b[0m\nsrc/a.txt:2:3: no\nsrc/a.txt:1: no";
  const root = scratch({
    "package.json": '{ "scripts": { "test": "cat output; exit 1" } }',
    output,
    ".npmrc": "update-notifier=false",
    "src/a.txt": "one\ntwo\n",
  });
  await run("find-file", join(root, "src/a.txt"));
  await expect(run("project-test")).rejects.toThrow("project-trust");
  await press("C-k p t return y return");
  await until(lastMessage, "npm test: exit code 1");
  expect(currentWindow().workspace.panes[1].buffer.text).toEndWith(
    "\nfailed\nsrc/a.txt:2:3: no\nsrc/a.txt:1: no\nExit code 1\n",
  );
  await press("f8");
  expect(currentBuffer().point.position).toBe(6);
  await run("next-pane");
  await press("down return");
  expect([currentBuffer().name, currentBuffer().point.position]).toEqual(["a.txt", 0]);
});

test("stopping a command ends all that it started, and a new run replaces its output", async () => {
  const root = scratch();
  const outputs = () => listBuffers().filter((buffer) => buffer.hasMode("output-mode"));
  const running = run("project-run", "sleep 60 & printf $!; wait", root);
  const pid = await until(() => outputs()[0].text);
  await run("stop-command");
  expect((await running).text).toBe(`${pid}\nStopped\n`);
  await until(
    async () =>
      !/\) [RS] /.test(
        await Bun.file(`/proc/${pid}/stat`)
          .text()
          .catch(() => ""),
      ),
  );
  await run("project-run", "echo x >> log", root);
  await run("rerun-command");
  expect([readFileSync(join(root, "log"), "utf8"), outputs().length]).toEqual(["x\nx\n", 2]);
});

test.each([
  ["a.py", "    import near\n    print('é')\n    near.n * 2", "é\n42"],
  ["a.ts", 'import { n } from "./near";\nconst m: number = await n;\nconsole.log("é");\nm * 2', "é\n42"],
  ["a.py", "1 / 0", expect.stringContaining("ZeroDivisionError")],
])("eval-region runs %s beside its file", async (name, code, output) => {
  const root = scratch({
    [name]: code,
    "near.py": "n = 21",
    "near.ts": "export const n = 21",
    "bunfig.toml": 'preload = ["./missing.ts"]',
  });
  await run("find-file", join(root, name));
  await run("select-all");
  expect(await run("eval-region")).toEqual(output);
});

test(
  "code for Keel runs in Keel",
  defining(async () => {
    await openText("configure({ grepLimit: 7 })|\nnot this", { mode: "typescript-mode" });
    await press("C-c C-r");
    expect(setting("grepLimit")).toBe(7);
  }),
);
