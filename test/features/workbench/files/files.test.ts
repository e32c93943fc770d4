import { afterEach, expect, test } from "bun:test";
import * as fs from "node:fs";
import { join } from "node:path";
import { undo } from "@codemirror/commands";
import * as fc from "fast-check";
import iconv from "iconv-lite";
import {
  createTextBuffer,
  currentBuffer,
  currentPrompt,
  deleteBuffer,
  followRename,
  hooks,
  keysFor,
  press,
  reloadChangedFiles,
  run,
  saveBuffer,
  textHooks,
  visitFile,
} from "keel";
import { decode, encode, isBinary } from "../../../../src/features/workbench/files/encoding";
import { stateOf } from "../../../../src/features/workbench/files/state";
import { lastMessage } from "../../../support/in-process";
import { launcher } from "../../../support/keel";
import { scratch } from "../../../support/scratch";
import { closeTexts } from "../../../support/text";
import { until } from "../../../support/wait";

afterEach(closeTexts);

const latin1 = (text) => Buffer.from(text, "latin1");
const contents = (file) => fs.readFileSync(file, "latin1");

async function open(bytes, name = "file.txt") {
  const file = join(scratch({ [name]: bytes }), name);
  await run("find-file", file);
  return { file, buffer: currentBuffer() };
}

const pieces = [
  "\r",
  "\n",
  "\r\n",
  "a",
  " ",
  "\xef\xbb\xbf",
  "\xff\xfe",
  "\xfe\xff",
  "\xc3\xa9",
  "\xed\xb2\x80",
  "\xf0\x9f\x98\x80",
];
const someBytes = fc
  .array(fc.oneof(fc.constantFrom(...pieces).map(latin1), fc.uint8Array({ maxLength: 6 })), { maxLength: 30 })
  .map((parts) => Buffer.concat(parts));

test("any bytes decode and encode to themselves, in any encoding", () => {
  const encodings = [
    undefined,
    "utf-8",
    "utf-16le",
    "utf-16be",
    "windows-1252",
    "shift_jis",
    "gb18030",
    "big5",
    "euc-jp",
  ];
  const property = fc.property(someBytes, fc.constantFrom(...encodings), (bytes, encoding) => {
    const { text, ...coding } = decode(bytes, encoding);
    expect(encode(text, coding).toHex()).toBe(bytes.toHex());
  });
  fc.assert(property, { seed: 6, numRuns: 3000 });
});

test("opening and saving returns any bytes unchanged, also after an edit is undone", async () => {
  const file = join(scratch(), "any");
  const property = fc.asyncProperty(someBytes, fc.nat(), fc.nat(), async (bytes, a, b) => {
    fc.pre(!isBinary(bytes));
    fs.writeFileSync(file, bytes);
    const buffer = await visitFile(file);
    const [from, to] = [a % (buffer.length + 1), b % (buffer.length + 1)].sort((x, y) => x - y);
    buffer.replace(from, to, "x\n");
    buffer.apply(undo);
    fs.rmSync(file);
    await saveBuffer(buffer).finally(() => deleteBuffer(buffer, { force: true }));
    expect(fs.readFileSync(file).toHex()).toBe(bytes.toHex());
  });
  await fc.assert(property, { seed: 6, numRuns: 150 });
});

test.each([
  ["CRLF", "a\r\nb\r\n", "a\r\nX\r\nb\r\n"],
  ["CR", "a\rb\r", "a\rX\rb\r"],
  ["mixed ends", "a\r\nb\nc\nd", "a\nX\r\nb\nc\nd"],
  ["no final newline", "a", "a\nX"],
  ["a BOM", "\xef\xbb\xbfa\n", "\xef\xbb\xbfa\nX\n"],
  ["invalid UTF-8", "\xc3\xa9\xff\n", "\xc3\xa9\xff\nX\n"],
  ["UTF-16", "\xfe\xff\0a\0\r\0\n", "\xfe\xff\0a\0\r\0\n\0X\0\r\0\n"],
])("an edit changes only its own bytes in a file with %s", async (_, before, after) => {
  const { file } = await open(latin1(before));
  await press("end return X C-s");
  expect(contents(file)).toBe(after);
});

test.each([
  ["windows-1252", "café\n"],
  ["windows-1252", "Größe: 5 € – “très” bien\n"],
  ["windows-1251", "Привет, это простой текст на русском языке для проверки.\n"],
  ["koi8-r", "Привет, это простой текст на русском языке для проверки.\n"],
  ["shift_jis", "これは日本語のテキストです。今日はいい天気ですね。\n"],
  ["shift_jis", "こんにちは\n"],
  ["gb18030", "这是一个中文的文本文件，我们可以在这里写一些东西。\n"],
  ["utf-16le", "plain text without a mark, ünïcode\n"],
])("%s is detected in %j", async (encoding, text) => {
  const { buffer } = await open(iconv.encode(text, encoding));
  expect([stateOf(buffer).format.encoding, buffer.text]).toEqual([encoding, text]);
});

test("a wrong guess can be put right, and the format changed", async () => {
  const { file, buffer } = await open(iconv.encode("да\r\n", "cp866"));
  await run("reload-with-encoding", "cp866");
  expect(buffer.text).toBe("да\n");
  await expect(run("set-file-encoding", "klingon")).rejects.toThrow("Unknown encoding: klingon");
  await run("set-file-encoding", "UTF8");
  await run("set-line-ends", "lf");
  await run("save-current-buffer");
  expect(fs.readFileSync(file, "utf8")).toBe("да\n");
});

test("a character that the encoding lacks is refused by name, with an offer of UTF-8", async () => {
  const { file, buffer } = await open(latin1("caf\xe9"));
  buffer.insert("→");
  await expect(run("save-current-buffer")).rejects.toThrow('windows-1252 has no "→" (U+2192), on line 1');
  await press("C-s return");
  expect([contents(file), buffer.modified]).toEqual(["caf\xe9", true]);
  await press("C-s y return");
  expect(fs.readFileSync(file, "utf8")).toBe("→café");
});

test("binary, huge and special files are refused by name", async () => {
  const folder = scratch({ "a.png": latin1("\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), huge: "text" });
  fs.truncateSync(join(folder, "huge"), 257 * 2 ** 20);
  await Bun.spawn(["mkfifo", join(folder, "pipe")]).exited;
  await expect(visitFile(join(folder, "a.png"))).rejects.toThrow("a.png: it is a binary file");
  await expect(visitFile(join(folder, "huge"))).rejects.toThrow("huge: it is larger than 256 MB");
  await expect(visitFile(join(folder, "pipe"))).rejects.toThrow("pipe: it is not a regular file");
});

test("saving keeps links, mode and owner", async () => {
  const folder = scratch({ real: "long old text", single: "old" });
  const at = (name) => join(folder, name);
  fs.linkSync(at("real"), at("hard"));
  fs.symlinkSync("single", at("soft"));
  if (process.getuid() === 0) fs.chownSync(at("single"), 1234, 1234);
  fs.chmodSync(at("single"), 0o751);
  const identity = () => (({ mode, uid, gid }) => [mode, uid, gid])(fs.statSync(at("single")));
  const before = identity();
  for (const name of ["real", "soft"]) {
    await run("find-file", at(name));
    await press("C-a n e w C-s");
  }
  expect(await visitFile(at("single"))).toBe(currentBuffer());
  expect([contents(at("hard")), contents(at("single")), fs.readlinkSync(at("soft"))]).toEqual(["new", "new", "single"]);
  expect([identity(), fs.readdirSync(folder).sort()]).toEqual([before, ["hard", "real", "single", "soft"]]);
});

test("saving keeps a file's ACL and attributes, and takes on none from its folder", async () => {
  const folder = scratch({ shared: "old", private: "old" });
  const sh = (script) => Bun.$`sh -ec ${script}`.cwd(folder).text();
  await sh("setfacl -m u:1234:rw,g::- shared; setfattr -n user.é -v 0x00ff shared; setfattr -n user.bare shared");
  await sh("setfacl -d -m u:4321:rw .");
  const attributes = () => sh("getfacl -n shared private; getfattr -d -e hex shared private");
  const [before, { ino }] = [await attributes(), fs.statSync(join(folder, "shared"))];
  for (const name of ["shared", "private"]) {
    await run("find-file", join(folder, name));
    await press("C-a n e w C-s");
    expect(contents(join(folder, name))).toBe("new");
  }
  expect(await attributes()).toBe(before);
  expect(fs.statSync(join(folder, "shared")).ino).not.toBe(ino);
});

test("a save that runs out of room leaves the old contents and the buffer", async () => {
  const home = scratch({
    plain: "old",
    linked: "old",
    "fill.ts": `import { saveBuffer, visitFile } from "keel";
      for (const name of ["plain", "linked"]) {
        const buffer = await visitFile(name);
        buffer.insert("x".repeat(5e6));
        await saveBuffer(buffer).catch((error) => console.log(error.message, buffer.modified));
      }`,
  });
  fs.linkSync(join(home, "linked"), join(home, "other"));
  const limited = ["sh", "-c", 'trap "" XFSZ; ulimit -f 2000; exec "$0" --script fill.ts', launcher];
  const said = await Bun.spawn(limited, { cwd: home, env: process.env }).stdout.text();
  expect(said.match(/Cannot save .*: file too large true/g)).toHaveLength(2);
  expect([contents(join(home, "plain")), contents(join(home, "other"))]).toEqual(["old", "old"]);
  expect(fs.readdirSync(home).sort()).toEqual(["fill.ts", "linked", "other", "plain"]);
});

test("a change on disk reloads a clean buffer, where the point stays", async () => {
  const { file, buffer } = await open("one\ntwo\n");
  await press("down");
  fs.writeFileSync(file, "zero\none\ntwo\n");
  await until(() => buffer.text, "zero\none\ntwo\n");
  expect([buffer.point.line.text, buffer.modified]).toEqual(["two", false]);
});

test("a change on disk never replaces edits, nor is it overwritten unasked", async () => {
  const { file, buffer } = await open("old");
  await press("x");
  fs.writeFileSync(file, "theirs");
  reloadChangedFiles();
  expect(lastMessage()).toBe("file.txt changed on disk, and has unsaved edits");
  await expect(saveBuffer(buffer)).rejects.toThrow("changed on disk");
  await press("C-s return");
  expect([buffer.text, contents(file)]).toEqual(["xold", "theirs"]);
  await press(`C-s ${keysFor("overwrite\n")}`);
  expect(contents(file)).toBe("xold");
});

test("a buffer that only names a file keeps its own text", async () => {
  const { file } = await open("on disk");
  const named = createTextBuffer({ name: "draft", file, text: "own" });
  reloadChangedFiles();
  expect(named.text).toBe("own");
});

test("a buffer follows its folder's renaming", async () => {
  const { file, buffer } = await open("a", "old/a.txt");
  const [from, to] = [join(file, ".."), join(file, "../../new")];
  fs.renameSync(from, to);
  followRename(from, to);
  await press("b C-s");
  expect([buffer.file, contents(buffer.file)]).toEqual([join(to, "a.txt"), "ba"]);
});

test("closing and quitting ask about edits, and a failed save stops them", async () => {
  const { file, buffer } = await open("a", "folder/a.txt");
  await press("x C-w escape");
  const quitting = hooks.mayQuit.run();
  await until(() => currentPrompt()?.title.includes("a.txt"));
  await press(keysFor("cancel\n"));
  expect([await quitting, buffer.deleted]).toEqual([false, false]);
  fs.rmSync(join(file, ".."), { recursive: true });
  fs.writeFileSync(join(file, ".."), "now a file");
  await press("C-w return");
  expect([buffer.deleted, buffer.text, lastMessage()]).toEqual([false, "xa", expect.stringContaining("Cannot save")]);
});

test("find-file and the command line take a line and a column", async () => {
  const { file, buffer } = await open("one\ntwo\nthree");
  await run("find-file", file, 3, 2);
  expect(buffer.point.position).toBe(9);
  expect(await hooks.openArgument.run(`${file}:2`)).toBe(buffer);
  expect(buffer.point.position).toBe(4);
  const before = process.cwd();
  process.chdir(scratch({ "main.app": "a\nb" }));
  const relative = await hooks.openArgument.run("main.app:2").finally(() => process.chdir(before));
  expect([relative.name, relative.point?.position]).toEqual(["main.app", 2]);
});

test("write-file, insert-file and read-file, with the hooks around a save", async () => {
  const { file, buffer } = await open("a\r\n");
  const copy = join(file, "../copy.py");
  const remove = textHooks.beforeSave.on((saved) => saved.insert("#"));
  await run("insert-file", file);
  await run("write-file", copy).finally(remove);
  expect([contents(file), contents(copy), buffer.majorMode]).toEqual(["a\r\n", "a\r\n#a\r\n", "python-mode"]);
  await run("read-file", file);
  expect(await press("x")).toBe(false);
});

test("files are picked from the recent ones, or from under a folder with a name that is not UTF-8", async () => {
  const { file } = await open("deep", "a/b/needle.txt");
  const root = join(file, "../../..");
  fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/`), latin1("caf\xe9")]), "");
  for (const call of [["find-file-recursively", root], ["find-recent-file"]]) {
    await closeTexts();
    const picking = run(...call);
    await until(currentPrompt);
    await press(keysFor("needle\n"));
    await picking;
    expect(currentBuffer().file).toBe(file);
  }
});

test("the table of buffers saves and closes the ticked ones", async () => {
  const opened = [await open("1", "tick-1"), await open("2", "tick-2"), await open("3", "other")];
  for (const { buffer } of opened) buffer.insert("x");
  void run("list-buffers").catch(() => {});
  await until(currentPrompt);
  await press(`${keysFor("tick-")} M-a C-s M-a C-k`);
  expect(opened.map(({ file, buffer }) => [contents(file), buffer.deleted])).toEqual([
    ["x1", true],
    ["x2", true],
    ["3", false],
  ]);
});
