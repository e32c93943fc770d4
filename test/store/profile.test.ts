import { afterAll, expect, test } from "bun:test";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineProfile, profileFile } from "keel";
import { homeWith, refusal } from "../cli/support";
import { runKeel, scratch } from "../support/keel";

const GNUPGHOME = scratch();
const gnupg = (...command) => Bun.spawnSync(command, { env: { ...process.env, GNUPGHOME } });
afterAll(() => gnupg("gpgconf", "--kill", "all"));

const secretProfile = `keel.defineProfile({
  name: "secret", doc: "Encrypted.", folder: "~/vault",
  path: (file) => (["notes.txt", "keel.sqlite"].includes(file) ? file + ".gpg" : undefined),
});`;

test("a profile's file follows changes made by hand", () => {
  const file = profileFile("by-hand.txt");
  expect(file.read()).toBeUndefined();
  file.write("one\n");
  writeFileSync(file.path, "\ufefftwo\r\n", "utf16le");
  expect(file.read()).toBe("two\n");
});

test("a profile's name cannot lead out of the data folder", () => {
  for (const name of ["..", "a/b", "", "packages"])
    expect(() => defineProfile({ name, doc: "" })).toThrow("cannot be named");
});

test("--list-profiles includes the config's", async () => {
  const { stdout } = await runKeel(["--list-profiles"], { home: homeWith(secretProfile) });
  expect(stdout.match(/^\S+/gm)).toEqual(["default", "nosave", "dev", "secret"]);
});

test("--with-file comes before the profile, and the profile before the usual place", async () => {
  const home = homeWith(secretProfile);
  const code = "['a.txt', 'notes.txt', 'b.txt'].map((name) => profileFile(name).path).join()";
  const { stdout } = await runKeel(["-p", "secret", "--with-file", "a=here/a", "-q", "-e", code], { home });
  expect(stdout.trim().split(",")).toEqual(
    ["here/a", "vault/notes.txt.gpg", "vault/b.txt"].map((path) => join(home, path)),
  );
});

test("nosave leaves nothing", async () => {
  const home = scratch();
  const code = "const file = profileFile('a'); file.write('x'); file.path";
  const { stdout } = await runKeel(["-p", "nosave", "-q", "-e", code], { home });
  expect(stdout).toContain("keel-nosave-");
  expect([existsSync(stdout.trim()), existsSync(join(home, "data"))]).toEqual([false, false]);
});

test(".gpg files and databases are encrypted, and one that cannot be decrypted is kept", async () => {
  gnupg("gpg", "--batch", "--passphrase", "", "--quick-generate-key", "keel@example.test", "future-default", "default");
  const home = homeWith(secretProfile);
  const evaluate = (code, env = { GNUPGHOME }) => runKeel(["-p", "secret", "-q", "-e", code], { home, env });
  const open = `const file = profileFile("notes.txt"), table = defineTables("t", ["CREATE TABLE t (x)"]);`;
  const add = `${open} file.write((file.read() ?? "") + "hush"); table().run("INSERT INTO t VALUES ('hush')");`;
  await evaluate(add);
  const again = await evaluate(`${add} file.read() + table().query("SELECT x FROM t").values().length`);
  expect(again).toEqual({ code: 0, stdout: "hushhush2\n", stderr: "" });

  const notes = join(home, "vault/notes.txt.gpg");
  const before = readFileSync(notes);
  expect(gnupg("gpg", "--decrypt", notes).stdout.toString()).toBe("hushhush");
  for (const name of new Bun.Glob("**").scanSync(join(home, "vault"))) {
    expect(readFileSync(join(home, "vault", name), "latin1")).not.toContain("hush");
  }
  writeFileSync(notes, before.subarray(0, 40));
  expect(await evaluate(`${open} file.write("new")`)).toEqual(refusal(/Cannot decrypt .*notes.txt.gpg/));
  expect(readFileSync(notes)).toEqual(before.subarray(0, 40));
});
