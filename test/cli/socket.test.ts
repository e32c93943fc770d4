import { afterAll, beforeAll, expect, test } from "bun:test";
import { existsSync, readFileSync, statSync } from "node:fs";
import { createConnection } from "node:net";
import { dirname, join } from "node:path";
import { lineReader, requestBytesLimit, requestsPerSecond } from "../../src/cli/socket/protocol";
import { runKeel, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";
import { homeWith, refusal, socketIn, spawnKeel } from "./support";

const site = serveSite({ "*": (request) => `<title>At ${new URL(request.url).pathname}</title>` });
const remoteOn = "keel.configure({ remoteExecution: true });";
let keel: Awaited<ReturnType<typeof startKeel>>;
// The config in that home is the first Keel's link to this test.
const second = (args, options = {}) => runKeel(["--no-config", ...args], { home: keel.home, ...options });

beforeAll(async () => {
  keel = await startKeel();
});
afterAll(() => keel.stop());

async function exchange(text, count) {
  const socket = createConnection(socketIn(keel.home)).on("error", () => {});
  const replies = [];
  socket.on(
    "data",
    lineReader((line) => replies.push(JSON.parse(line))),
  );
  socket.write(text);
  await until(() => replies.length >= count);
  socket.destroy();
  return replies;
}

test("the socket is its owner's alone", () => {
  const socket = socketIn(keel.home);
  expect([statSync(socket).mode & 0o777, statSync(dirname(socket)).mode & 0o777]).toEqual([0o600, 0o700]);
});

test("a second keel hands over a URL, quotes and all", async () => {
  const url = site.url("/a?q=');exit(9);//");
  expect(await second([url])).toMatchObject({ code: 0, stdout: "" });
  await keel.waitFor("[currentBuffer().title, currentBuffer().url]", ["At /a", new URL(url).href]);
});

test("files are found from the second keel's folder, also new ones and those named like a site", async () => {
  const cwd = scratch({ "example.org": "a file", "-e": "dashed" });
  expect((await second(["--", "example.org", "new.txt", "-e"], { cwd })).code).toBe(0);
  const files = await keel.eval("listBuffers().flatMap((buffer) => buffer.file ?? [])");
  expect(files).toEqual(["example.org", "new.txt", "-e"].map((name) => join(cwd, name)));
});

test("code is never handed over", async () => {
  const before = await keel.eval("listBuffers().length");
  expect(await second(["--headless", " Java\tScript:alert(1)"])).toEqual(refusal(/is code/));
  expect(await second(["--remote", "-q", "-e", "1"])).toEqual(refusal(/Remote execution is off/));
  expect(await second(["--remote"], { stdin: "1\n2\n" })).toEqual(refusal(/Remote execution is off/));
  expect(await keel.eval("listBuffers().length")).toBe(before);
});

test("--remote, once allowed, loads and evaluates there, and without --quit is a REPL", async () => {
  await keel.eval("configure({ remoteExecution: true })");
  const cwd = scratch({ "a.ts": "globalThis.seen = process.pid" });
  const once = await second(["--remote", "-l", "a.ts", "-e", "seen", "-q"], { cwd });
  expect(once).toEqual({ code: 0, stdout: `${keel.child.pid}\n`, stderr: "" });
  const long = await second(["--remote", "--script", "-"], { stdin: `"${"é".repeat(400_000)}"` });
  expect(long.stdout === `${"é".repeat(400_000)}\n`).toBe(true);
  const repl = await second(["--remote"], { stdin: "let n = 1; 'a'\nnope\n[\nn + 1,\n].join()\n" });
  expect(repl).toMatchObject({ code: 1, stdout: "a\n2\n", stderr: expect.stringContaining("nope is not defined") });
});

test("--wait returns when its buffer is closed", async () => {
  const file = join(keel.home, "MESSAGE");
  const editor = spawnKeel(["--wait", "MESSAGE"], keel.home);
  await keel.waitFor("currentBuffer().file", file);
  await keel.press("o k C-s");
  expect(editor.exitCode).toBeNull();
  await keel.eval("await deleteBuffer(currentBuffer())");
  expect(await editor.exited).toBe(0);
  expect(readFileSync(file, "utf8")).toStartWith("ok");
});

test("a locked profile is refused in one line, but a job that names none goes ahead", async () => {
  expect(await second(["--headless", "--no-socket"])).toEqual(refusal(/Profile default is locked/));
  const code = `await run("set-url", "${site.url("/job")}"); currentBuffer().title`;
  expect(await second(["-q", "-e", code])).toMatchObject({ code: 0, stdout: "At /job\n" });
  expect(await second(["-q", "-p", "default", "-e", code])).toEqual(refusal(/Profile default is locked/));
  const headless = await second(["--headless", "-e", "currentProfile().name", "-e", "await exit()"]);
  expect(headless).toMatchObject({ code: 0, stdout: "nosave\n" });
  expect(existsSync(socketIn(keel.home))).toBe(true);
});

test("requests that are malformed, too long or too many are refused, and Keel goes on", async () => {
  expect(await exchange("hello\n", 1)).toEqual([{ error: "A request must be one line of JSON" }]);
  expect((await exchange('{"type":"open"}\n', 1))[0].error).toStartWith("Bad request");
  expect((await exchange("x".repeat(requestBytesLimit + 1), 1))[0].error).toContain("at most 1000000 bytes");
  const count = requestsPerSecond * 20;
  const replies = await exchange('{"type":"wait","buffers":[]}\n'.repeat(count), count);
  expect(replies.filter(({ busy }) => busy).length).toBeGreaterThan(count / 2);
  expect((await second(["--headless", "after.txt"])).code).toBe(0);
});

test("of two that start at once, one runs and takes the other's file; a killed one's socket is taken over", async () => {
  const home = homeWith(remoteOn);
  const listed = async () =>
    (await runKeel(["-r", "-q", "-e", "listBuffers().flatMap((b) => b.file ? b.name : []).sort().join()"], { home }))
      .stdout;
  const both = ["a.txt", "b.txt"].map((file) => spawnKeel(["--headless", file], home));
  try {
    expect(await Promise.race(both.map(({ exited }) => exited))).toBe(0);
    expect(await listed()).toBe("a.txt,b.txt\n");
  } finally {
    for (const child of both) child.kill("SIGKILL");
  }
  await Promise.all(both.map(({ exited }) => exited));
  const next = spawnKeel(["--headless", "c.txt"], home);
  await until(async () => (await listed()).includes("c.txt")).finally(() => next.kill());
  await next.exited;
  expect(() => socketIn(home)).toThrow();
});

test("--wait starts a Keel that stays, on the socket that --socket names", async () => {
  const home = homeWith(remoteOn);
  const socket = ["--socket", join(home, "d".repeat(110), "control")];
  const remote = (code) => runKeel([...socket, "-r", "-q", "-e", code], { home });
  const editor = spawnKeel([...socket, "--headless", "--wait", "MESSAGE"], home, { env: { GIT_INDEX_FILE: "index" } });
  try {
    await until(async () => (await remote("currentBuffer().name")).stdout, "MESSAGE\n");
    await remote("await deleteBuffer(currentBuffer())");
    expect(await editor.exited).toBe(0);
    expect((await remote("process.env.GIT_INDEX_FILE ?? 'unset'")).stdout).toBe("unset\n");
  } finally {
    expect((await remote("await run('quit')")).code).toBe(0);
  }
});

test("a file at the socket's path is left alone", async () => {
  const home = scratch({ precious: "data" });
  expect(await runKeel(["--headless", "--socket", "precious"], { home })).toEqual(refusal(/is not a socket/));
  expect(readFileSync(join(home, "precious"), "utf8")).toBe("data");
});
