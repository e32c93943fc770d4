import { expect, test } from "bun:test";
import { parseCommandLine, usage } from "../../src/cli/flags";

const parse = (text) => parseCommandLine(text.split(" "));

test("--load and --eval keep their order", () => {
  expect(parse("-e 1 --load a -q --eval=2").code).toEqual([
    { name: "eval", value: "1" },
    { name: "load", value: "a" },
    { name: "eval", value: "2" },
  ]);
});

test("after a script, what Keel does not know is the script's", () => {
  const line = parse("--script s.ts --out=x -abc --profile nosave file -- --help");
  expect(line.operands).toEqual(["--out=x", "-abc", "file", "--help"]);
  expect([line.value("profile"), line.has("help"), line.has("config")]).toEqual(["nosave", false, false]);
});

test("after --, nothing is a flag", () => {
  expect(parse("-- --eval=1")).toMatchObject({ code: [], operands: ["--eval=1"] });
});

test("--failsafe stands for other flags, which later ones override", () => {
  const line = parse("--failsafe --profile dev");
  expect(["no-config", "no-auto-config", "no-socket", "verbose"].every(line.has)).toBe(true);
  expect([parse("--failsafe").value("profile"), line.value("profile")]).toEqual(["nosave", "dev"]);
});

test("--inspect takes a port only after an equals sign", () => {
  expect(parse("--inspect 9229").operands).toEqual(["9229"]);
  expect(parse("--inspect=9229").value("inspect")).toBe("9229");
});

test.each([
  ["--nope", "Unknown flag --nope"],
  ["-qz", "Unknown flag -z"],
  ["--config", "--config needs FILE"],
  ["--socket=", "--socket needs PATH"],
  ["--quit=now", "--quit takes no value"],
  ["--with-file bookmarks", "--with-file needs NAME=PATH"],
])("%s is refused", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test("the manual names every flag", async () => {
  const manual = await Bun.file(new URL("../../docs/reference/command-line.md", import.meta.url)).text();
  expect(
    usage()
      .match(/--[a-z-]+/g)
      .filter((flag) => !manual.includes(flag)),
  ).toEqual([]);
});
