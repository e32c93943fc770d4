// With the real pass and keepassxc-cli, on stores that the test makes.

import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({
  "/": `<form><input id="search" type="search"><input id="user"><input id="trap" type="password" hidden><input id="secret" type="password"></form>`,
  "/framing": () => `<iframe src="${site.otherUrl()}"></iframe>`,
});

const folder = scratch({ key: "the key file" });
const [database, keyFile, calls] = ["logins.kdbx", "key", "calls"].map((name) => join(folder, name));
const stores = { GNUPGHOME: scratch(), PASSWORD_STORE_DIR: join(folder, "store"), LC_ALL: "C.UTF-8" };

function tool(command, input = "") {
  const { stdout, stderr, success } = Bun.spawnSync(command, {
    stdin: Buffer.from(input),
    env: { ...process.env, ...stores },
  });
  if (!success) throw new Error(stderr.toString());
  return stdout.toString();
}

let keel;
beforeAll(async () => {
  tool(["gpg", "--batch", "--passphrase", "", "--quick-generate-key", "test@example.org", "future-default", "default"]);
  tool(["pass", "init", "test@example.org"]);
  tool(["pass", "insert", "-m", `web/127.0.0.1:${site.port}/ada`], "hunter-€2\nnote: keep\n");
  tool(
    ["keepassxc-cli", "db-create", "-p", "-t", "100", "--set-key-file", keyFile, database],
    "måster-pw\nmåster-pw\n",
  );
  // Each tool is run through a script that notes its arguments.
  const bin = scratch();
  for (const name of ["pass", "keepassxc-cli"])
    writeFileSync(join(bin, name), `#!/bin/sh\necho "$@" >> ${calls}\nexec ${Bun.which(name)} "$@"\n`, { mode: 0o755 });
  keel = await startKeel({ window: true, env: { ...stores, LC_ALL: "C", PATH: `${bin}:${process.env.PATH}` } });
});
afterAll(async () => {
  await keel.stop();
  tool(["gpgconf", "--kill", "all"]);
});
beforeEach(async () => {
  await keel.reset();
  await keel.run("set-url", site.url());
});

const fields = () => keel.page("[search.value, user.value, trap.value, secret.value]");
const begin = (...call) => keel.eval(`void runForUser(...${JSON.stringify(call)})`);
const lastMessage = (text) => keel.waitFor(`listMessages().at(-1)?.text.includes(${JSON.stringify(text)})`);

async function reply(label, text = "") {
  await keel.waitFor(`currentPrompt()?.title.startsWith(${JSON.stringify(label)})`);
  await keel.press(`${keysFor(text)} return`);
}

describe("pass", () => {
  const ada = `web/127.0.0.1:${site.port}/ada`;

  test("a password is copied, stays out of the ring, and is cleared", async () => {
    await begin("copy-password");
    await reply("Copy password", "ada");
    await keel.waitFor("await clipboardRing.read()", "hunter-€2");
    expect(await keel.eval("clipboardRing.entries")).not.toContain("hunter-€2");
    await keel.eval("void currentBuffer().configure({ passwordClipboardSeconds: 0.05 })");
    await keel.run("copy-password-prompt-details", ada);
    await keel.waitFor("await readClipboard()", "");
  });

  test("what was copied since is not cleared", async () => {
    await keel.run("copy-password", ada);
    await keel.run("copy-username", ada);
    await keel.run("lock-passwords");
    expect(await keel.eval("await readClipboard()")).toBe("ada");
  });

  test("the site's login fills its visible fields", async () => {
    await keel.run("fill-password");
    expect(await fields()).toEqual(["", "ada", "", "hunter-€2"]);
  });

  test("another origin is refused, also inside a page of the right one", async () => {
    await keel.run("set-url", site.otherUrl());
    await expect(keel.run("fill-password", ada)).rejects.toThrow("Not filled");
    expect(await fields()).toEqual(["", "", "", ""]);
    await keel.run("set-url", site.url("/framing"));
    await expect(keel.run("fill-password", ada)).rejects.toThrow(`the form is on ${site.otherUrl("")}`);
  });

  test("a login is saved from the form, and then fills that origin's iframe", async () => {
    await keel.run("set-url", site.otherUrl());
    await keel.page(`user.value = "bob"; secret.value = "typed-in-form"`);
    await begin("save-new-password");
    await reply("Name", "-bob");
    for (const label of ["Site", "User name", "Password"]) await reply(label);
    await lastMessage("Saved -bob");
    expect(tool(["pass", "show", "--", "-bob"])).toBe(`typed-in-form\nlogin: bob\nurl: ${site.otherUrl("")}\n`);
    await keel.run("set-url", site.url("/framing"));
    await keel.run("fill-password", "-bob");
    const framed = "[...currentBuffer().frame.documents].find(({ isTop }) => !isTop)";
    expect(await keel.eval(`await ${framed}.evaluate("secret.value")`)).toBe("typed-in-form");
  });

  test("replacing a password asks first, and keeps the entry's other lines", async () => {
    await begin("save-new-password", { entry: ada, password: "$&changed-pw" });
    await reply(ada, "yes");
    await until(() => tool(["pass", "show", ada]), "$&changed-pw\nnote: keep\n");
  });
});

describe("KeePassXC", () => {
  const settings = JSON.stringify({ keepassxcDatabase: database, keepassxcKeyFile: keyFile });
  beforeAll(() => keel.eval(`void configure(${settings})`));

  test("a wrong password is named as that", async () => {
    await begin("copy-password");
    await reply("Password of logins.kdbx", "guess");
    await lastMessage("Wrong password or key");
  });

  test("a login is saved in a new group and filled, with one unlocking", async () => {
    await begin("save-new-password", "Work/site", "éva", 'se"cret,-ü', site.url());
    await reply("Password of logins.kdbx", "måster-pw");
    await lastMessage("Saved Work/site");
    const show = ["keepassxc-cli", "show", "-k", keyFile, "-a", "UserName", "-a", "Password", database, "Work/site"];
    expect(tool(show, "måster-pw\n")).toBe('éva\nse"cret,-ü\n');
    await keel.run("fill-password");
    expect(await fields()).toEqual(["", "éva", "", 'se"cret,-ü']);
  });

  test("after locking it asks again, and passes on the YubiKey slot", async () => {
    await keel.run("lock-passwords");
    await keel.eval(`void currentBuffer().configure({ keepassxcYubikeySlot: "2:123" })`);
    await begin("copy-password", "Work/site");
    await reply("Password of logins.kdbx", "måster-pw");
    await keel.waitFor(`listMessages().at(-1).level`, "error");
    expect(readFileSync(calls, "utf8")).toContain("--yubikey=2:123");
  });
});

test("no secret reached an argument list, a message or a file of Keel's", async () => {
  const secrets = ["hunter-", "typed-in-form", "changed-pw", "ster-pw", "cret,-"];
  const messages = await keel.eval("listMessages().map(({ text }) => text).join()");
  await keel.stop();
  expect(existsSync(calls)).toBe(true);
  for (const secret of secrets) expect(messages + keel.stderr + readFileSync(calls, "utf8")).not.toContain(secret);
  const grep = ["grep", "-rlF", ...secrets.flatMap((secret) => ["-e", secret]), keel.home];
  expect(Bun.spawnSync(grep).stdout.toString()).toBe("");
});
