import { expect, test } from "bun:test";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { version } from "../../package.json";
import { launcher, runKeel, scratch, until } from "../support/keel";
import { homeWith, refusal, spawnKeel } from "./support";

const noChromium = { KEEL_CHROMIUM: "/no/such/chromium" };

test("--help and --version need no display", async () => {
  expect(await runKeel(["--version"])).toEqual({ code: 0, stdout: `keel ${version}\n`, stderr: "" });
  expect((await runKeel(["--help"])).stdout).toStartWith("Usage: keel");
});

test.each([
  [["--nope"], /Unknown flag --nope/],
  [[], /No display/],
  [["--wait", "notes.txt"], /No display/],
  [["--wait"], /--wait needs a file/],
  [["--remote", "-q"], /No Keel is listening/],
  [["-q", "--profile", "nope"], /Unknown profile: nope/],
  [["-q", "--config", "nope.ts"], /No such config file/],
  [["--script", "nope.ts"], /No such file/],
])("%j is refused in one line", async (args, pattern) => {
  expect(await runKeel(args)).toEqual(refusal(pattern));
});

test("--load and --eval run in order, share bindings, and print values", async () => {
  const home = scratch({ "a.ts": `import { echo } from "keel"; echo("a log"); console.log("loaded")` });
  const args = ["-e", "const n = await 20; '100%d'", "-l", "a.ts", "-e", "n + 1", "-e", "undefined", "-q"];
  expect(await runKeel(args, { home })).toEqual({ code: 0, stdout: "100%d\nloaded\n21\n", stderr: "a log\n" });
});

test("a long result arrives whole", async () => {
  const { stdout } = await runKeel(["-q", "-e", "void process.stdout.write('x'.repeat(2e6))", "-e", "'y'.repeat(2e6)"]);
  expect(stdout.length).toBe(4e6 + 1);
});

test("a script runs from its shebang, with its arguments and its exit code", async () => {
  const script = `#!/usr/bin/env -S keel --script
    import { version } from "keel";
    const args: string[] = process.argv.slice(2);
    console.log(version, ...args);
    process.exitCode = 3;`;
  const home = scratch({ job: script });
  chmodSync(join(home, "job"), 0o755);
  const env = { PATH: `${dirname(launcher)}:${process.env.PATH}` };
  const child = spawnKeel(["--mine", "a b"], home, { program: "./job", env });
  expect([await child.stdout.text(), await child.exited]).toEqual([`${version} --mine a b\n`, 3]);
});

test("--script - reads a module that can import from the current folder", async () => {
  const home = scratch({ "word.ts": "export default 'hello'" });
  const stdin = `import { echo } from "keel"; import word from "./word";\nconsole.log(word);\nthrow new Error("late")`;
  const result = await runKeel(["--script", "-"], { home, stdin });
  expect(result).toEqual({ code: 1, stdout: "hello\n", stderr: `keel: late (${home}/[stdin].ts:3)\n` });
});

test("a config or a command that throws is reported with file and line, and Keel goes on", async () => {
  const home = homeWith(`keel.defineCommand({ name: "boom", doc: "Throw.", run() {
      throw new Error("in command") } });
    throw new Error("in config");`);
  const { code, stdout, stderr } = await runKeel(["-e", "await runForUser('boom'); 'alive'", "-q"], { home });
  expect([code, stdout]).toEqual([0, "alive\n"]);
  expect(stderr).toContain(`in config (${home}/config/keel/config.ts:3)`);
  expect(stderr).toContain(`in command (${home}/config/keel/config.ts:2)`);
});

test("a headless job given as a config fails when it throws", async () => {
  const home = scratch({ "job.ts": `throw new Error("broken")` });
  expect(await runKeel(["--headless", "--no-socket", "-c", "job.ts"], { home })).toEqual(refusal(/broken/));
});

test("the config flags say which files load", async () => {
  const says = (word) => `console.log("${word}");`;
  const home = homeWith(says("config"), {
    "config/keel/auto-config.ts": says("auto"),
    "config/keel/extensions/one.ts": says("extension"),
    "other.ts": says("other"),
  });
  const loaded = async (...args) => (await runKeel(["-q", ...args], { home })).stdout.split("\n").join(" ").trim();
  expect(await loaded("--no-config")).toBe("auto");
  expect(await loaded("--no-auto-config")).toBe("config extension");
  expect(await loaded("--auto-config", "other.ts")).toBe("other config extension");
  const failsafe = await runKeel(["--failsafe", "-q", "-e", "await run('nothing'); currentProfile().name"], { home });
  expect(failsafe.stdout).toBe("nosave\n");
  expect(failsafe.stderr).toMatch(/^\[[\d.]+\] command nothing$/m);
});

test("--system-information names the versions", async () => {
  const { code, stdout } = await runKeel(["--system-information"]);
  expect(code).toBe(0);
  for (const fact of [version, Bun.version, "Chromium"]) expect(stdout).toContain(fact);
});

const editing = `import { currentBuffer, press, run } from "keel"; await run("find-file", "a.txt"); await press("h i");`;

test("a script that only edits files never starts Chromium", async () => {
  const home = scratch({ "s.ts": `${editing} await run("save-current-buffer")` });
  expect((await runKeel(["--script", "s.ts"], { home, env: noChromium })).code).toBe(0);
  expect(readFileSync(join(home, "a.txt"), "utf8")).toStartWith("hi");
  expect(existsSync(join(home, "data/keel/default/chromium"))).toBe(false);
});

test.each([
  ["quit with a modified buffer", `${editing} await run("quit")`, /Nobody can answer .*exit\(\)/],
  ["a missing argument", `import { run } from "keel"; await run("find-file")`, /Nobody can answer "Find file"/],
  ["a promise that nothing settles", "await new Promise(() => {})", /can never happen/],
  [
    "a prompt while other work goes on",
    `import { configure, run } from "keel"; configure({ unattendedPromptSeconds: 0.1 });
     setInterval(() => {}, 50); await run("find-file")`,
    /Nobody can answer/,
  ],
])("a script does not hang on %s", async (_, stdin, pattern) => {
  expect(await runKeel(["--script", "-"], { stdin })).toEqual(refusal(pattern));
});

test("a script can answer its own prompt", async () => {
  const code = "const answer = promptForString('Name'); await press('A l return'); await answer";
  expect(await runKeel(["-q", "-e", code])).toMatchObject({ code: 0, stdout: "Al\n" });
});

test("--inspect lets a debugger attach", async () => {
  const child = spawnKeel(["--headless", "--inspect", "-e", "globalThis.marker = 42"], scratch());
  try {
    const { value } = await child.stderr.getReader().read();
    const socket = new WebSocket(/ws:\/\/127\.0\.0\.1:\S+/.exec(Buffer.from(value).toString())[0]);
    let result: unknown;
    socket.onmessage = ({ data }) => {
      result = JSON.parse(data).result?.result?.value ?? result;
    };
    await until(() => {
      socket.send(JSON.stringify({ id: 1, method: "Runtime.evaluate", params: { expression: "globalThis.marker" } }));
      return result;
    }, 42);
    socket.close();
  } finally {
    child.kill();
    await child.exited;
  }
});

test("--register writes a desktop entry and makes it the default browser", async () => {
  const home = scratch();
  expect((await runKeel(["--register"], { home, env: { XDG_CURRENT_DESKTOP: "" } })).code).toBe(0);
  expect(readFileSync(join(home, "data/applications/keel.desktop"), "utf8")).toMatch(/^Exec=.*bin\/keel"? -- %U$/m);
  const query = spawnKeel(["query", "default", "x-scheme-handler/https"], home, { program: "xdg-mime" });
  expect(await query.stdout.text()).toBe("keel.desktop\n");
});
