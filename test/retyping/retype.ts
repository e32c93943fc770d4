// Retypes code that others wrote, key by key, and counts the lines that come out indented as they were.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { countColumn } from "@codemirror/state";
import { deleteBuffer, press } from "keel";
import { scanTo } from "../../src/features/editor/editing/languages/layout/scan";
import { styleOf } from "../../src/features/editor/editing/languages/style";
import { openText, realKeys } from "../support/text";

const modules = join(import.meta.dir, "../../node_modules");

/** No rule was written with these in view. TypeScript goes through Prettier first. */
export const corpora = {
  TypeScript: {
    mode: "typescript-mode",
    folder: modules,
    files: "{puppeteer-core,happy-dom}/src/**/*.ts @xterm/xterm/src/**/*.ts",
  },
  Python: { mode: "python-mode", folder: "/usr/lib/python3/dist-packages", files: "{mercurial,jedi,pylsp}/**/*.py" },
  C: { mode: "c-mode", folder: "/usr/share/doc", files: "{zlib1g,liblzma,libxmlsec1}-dev/examples/*.c" },
  Go: { mode: "go-mode", folder: "/usr/share", files: "go-[0-9]*/src/{archive,database,encoding,go,text}/*/*.go" },
  Rust: {
    mode: "rust-mode",
    folder: "/usr/share/cargo/registry",
    files: "{regex-syntax,bytes,itertools}-*/src/**/*.rs",
  },
  Shell: { mode: "shell-mode", folder: "/usr", files: "lib/git-core/mergetools/* share/bash-completion/completions/*" },
};

function randomFrom(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

async function textOf(file) {
  const text = readFileSync(file, "utf8");
  return file.endsWith(".ts") ? (await import("prettier")).format(text, { parser: "typescript" }) : text;
}

/** Types a line's text. Like a person, it leaves out the stars or slashes that Return has supplied, or ends them. */
async function typeLine(buffer, line) {
  const text = line.trim();
  const given = buffer.point.line.text.slice(0, buffer.point.column).trimStart();
  if (given === "* " && text === "*/") return press(realKeys("/"));
  const shared = [...given].findIndex((character, index) => character !== text[index]);
  await press("backspace ".repeat(shared < 0 ? 0 : given.length - shared));
  await press(realKeys(text.slice(shared < 0 ? given.length : shared)));
}

const marginOf = (line) => /^[ \t]*/.exec(line)[0];

class Tally {
  lines = 0;
  /** Lines before which a Python block ends, with nothing to say so. They take a Backspace for each block. */
  blockEnds = 0;
  /** Lines inside strings, such as docstrings and here-documents. They are text, and are not in `lines`. */
  text = 0;
  wrong = [];
  /** Files that, typed from the top, came out with other text than was typed. */
  garbled = [];

  get right() {
    return this.lines - this.blockEnds - this.wrong.length;
  }

  note(buffer, line, where) {
    const scan = scanTo(buffer, buffer.point.position);
    const [got, wanted] = [buffer.point.line.text, line].map((one) =>
      countColumn(marginOf(one), buffer.setting("tabWidth")),
    );
    if (/string|heredoc/.test(scan.proseAfter("")?.kind)) return void this.text++;
    this.lines++;
    const isPlain = !/^\s*(?:elif|else|except|finally|case)\b/.test(line);
    if (got > wanted && isPlain && scan.levels?.includes(wanted)) this.blockEnds++;
    else if (got !== wanted) this.wrong.push(`${where}: at column ${got}, not ${wanted}: ${line.trim()}`);
  }
}

/** Takes lines out of the file, one at a time, and types each again after the line above it. */
async function inPlace(buffer, lines, file, tally, count, random) {
  for (let left = Math.min(count, lines.length); left > 0; left--) {
    const index = 1 + random(lines.length - 1);
    if (!lines[index]?.trim()) continue;
    const { from, to } = buffer.state.doc.line(index + 1);
    buffer.dispatch({ changes: { from: from - 1, to }, selection: { anchor: from - 1 } });
    await press(realKeys("\n"));
    await typeLine(buffer, lines[index]);
    tally.note(buffer, lines[index], `${file}:${index + 1}`);
    const start = from - 1 - lines[index - 1].length;
    const insert = lines.slice(index - 1).join("\n");
    buffer.dispatch({ changes: { from: start, to: buffer.length, insert }, selection: { anchor: 0 } });
  }
}

/** Types the start of the file into an empty buffer, and mends each line that comes out wrong before going on. */
async function fromTop(buffer, lines, file, tally, count) {
  const typed = lines.slice(0, count);
  buffer.replace(0, buffer.length, "");
  for (const [index, line] of typed.entries()) {
    if (index > 0) await press(realKeys("\n"));
    await typeLine(buffer, line);
    if (!line.trim()) continue;
    tally.note(buffer, line, `${file}:${index + 1}`);
    const { from, text } = buffer.point.line;
    if (marginOf(text) !== marginOf(line)) buffer.replace(from, from + marginOf(text).length, marginOf(line));
  }
  const bare = (text) => text.replace(/^[ \t]+|[ \t]+$/gm, "");
  // What follows the point can only be the closers of what the last line leaves open.
  const [made, rest] = [buffer.text.slice(0, buffer.point.position), buffer.text.slice(buffer.point.position)];
  const isWhole = lines.length <= count;
  if (bare(made) !== bare(typed.join("\n")) || (isWhole && rest.trim())) {
    const at = typed.findIndex((line, index) => bare(line) !== bare(buffer.text.split("\n")[index] ?? ""));
    tally.garbled.push(`${file}:${at + 1}: ${buffer.text.split("\n").at(at)}`);
  }
}

export async function retype(language, { way, pairing, files, lines, seed = 1 }) {
  const corpus = corpora[language];
  if (!corpus) throw new Error(`${language} is none of ${Object.keys(corpora).join(", ")}`);
  const all = corpus.files
    .split(" ")
    .flatMap((files) => [...new Bun.Glob(files).scanSync({ cwd: corpus.folder, absolute: true })])
    .sort();
  if (all.length === 0) throw new Error(`No ${language} files match ${corpus.files} in ${corpus.folder}`);
  const [random, tally] = [randomFrom(seed), new Tally()];
  for (let left = files; left > 0 && all.length > 0; left--) {
    const [file] = all.splice(random(all.length), 1);
    const text = await textOf(file);
    const buffer = await openText("", { keyscheme: "cua", mode: corpus.mode, text });
    buffer.configure({ ...styleOf(text.slice(0, 30_000)), pairBrackets: pairing });
    await (way === "in place" ? inPlace : fromTop)(buffer, text.split("\n"), file, tally, lines, random);
    await deleteBuffer(buffer, { force: true });
  }
  return tally;
}
