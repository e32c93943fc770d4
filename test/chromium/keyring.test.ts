// A profile whose cookies a real gnome-keyring has the key of, on a session bus of the test's own.

import { afterAll, beforeAll, expect, test } from "bun:test";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { environment, runKeel, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

let signingIn = true;
const site = serveSite({
  "/in": () =>
    new Response("<title>in</title>", {
      headers: { "content-type": "text/html", ...(signingIn && { "set-cookie": "user=ada; Max-Age=9999" }) },
    }),
  "*": (request) => `<title>${request.headers.get("cookie") ?? "nobody"}</title>`,
});
const home = scratch({
  "who.ts": `import { openUrl } from "keel"; console.log((await openUrl("${site.url("/who")}")).title)`,
});
const folder = join(home, "data/keel/default/chromium");
const started = [];
let desktop;

/** A session bus with an unlocked keyring, whose files are in `keyHome`. */
async function startDesktop(keyHome) {
  const bus = Bun.spawn(["dbus-daemon", "--session", "--print-address", `--address=unix:path=${keyHome}/bus`], {
    env: environment(keyHome),
    stderr: "ignore",
  });
  const address = new TextDecoder().decode((await bus.stdout.getReader().read()).value).trim();
  const env = environment(keyHome, { DBUS_SESSION_BUS_ADDRESS: address });
  const command = ["gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets"];
  started.push(Bun.spawn(command, { env, stdin: new Blob(["secret"]), stdout: "ignore", stderr: "ignore" }), bus);
  const ask = ["--session", "--print-reply", "--dest=org.freedesktop.DBus", "/", "org.freedesktop.DBus.ListNames"];
  await until(() => Bun.spawnSync(["dbus-send", ...ask], { env }).stdout.includes("org.freedesktop.secrets"));
  return { DBUS_SESSION_BUS_ADDRESS: address, XDG_CURRENT_DESKTOP: "GNOME" };
}

async function inWindow(path, env) {
  const keel = await startKeel({ window: true, home, env });
  try {
    await keel.eval(`await currentBuffer().load("${site.url(path)}")`);
    return await keel.eval(
      `[await currentBuffer().evaluate("document.title"), ...listMessages().map(({ text }) => text)]`,
    );
  } finally {
    await keel.stop();
  }
}

const script = (env) => runKeel(["--no-config", "--script", "who.ts"], { home, env });
const state = () =>
  readdirSync(folder, { recursive: true }).map((name) => [
    name,
    statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs,
  ]);

beforeAll(async () => {
  desktop = await startDesktop(scratch());
  await inWindow("/in", desktop);
  signingIn = false;
});
afterAll(() => {
  for (const child of started) child.kill();
});

test("a script is signed in, with or without the desktop's name, and so is the next window", async () => {
  const signedIn = { code: 0, stdout: "user=ada\n", stderr: "" };
  expect(await script(desktop)).toEqual(signedIn);
  expect(await script({ ...desktop, XDG_CURRENT_DESKTOP: "" })).toEqual(signedIn);
  expect(await inWindow("/who", desktop)).toEqual(["user=ada"]);
});

test("a script with no keyring, or with another, says so and leaves the folder alone", async () => {
  const before = state();
  for (const env of [{}, await startDesktop(scratch())])
    expect(await script(env)).toEqual({ code: 0, stdout: "nobody\n", stderr: expect.stringContaining("keyring") });
  expect(state()).toEqual(before);
});

test("a window with no keyring says so, and the cookies are there when the keyring is back", async () => {
  expect(await inWindow("/who", {})).toEqual(["nobody", expect.stringContaining("keyring")]);
  expect((await script(desktop)).stdout).toBe("user=ada\n");
});

test("cookies whose key is lost can be given up", async () => {
  const deleting = await runKeel(["--no-config", "-q", "-e", `await run("delete-locked-cookies", true)`], { home });
  expect(deleting.stderr).toContain("Deleted the locked cookies (1)");
  expect(await script({})).toEqual({ code: 0, stdout: "nobody\n", stderr: "" });
});
