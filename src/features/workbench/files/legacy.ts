// Guesses a legacy encoding. Two detectors that were made apart are asked, and the guess is sure where they agree.

import { readFileBytes } from "keel/core";
import { canonicalEncoding, decodeExactly, iconv } from "./codec";

/** An encoding, and the others that it could well be. */
export interface Guess {
  readonly encoding: string;
  readonly doubts?: readonly string[];
}

const considered = `windows-1250 windows-1251 windows-1252 windows-1253 windows-1254 windows-1255 windows-1256
  windows-1257 windows-1258 cp874 iso-8859-2 iso-8859-5 iso-8859-6 iso-8859-7 iso-8859-13 iso-8859-15 koi8-r koi8-u
  cp437 cp850 cp852 cp866 mac-roman mac-cyrillic gb18030 big5hkscs cp932 euc-jis-2004 cp949`.split(/\s+/);

const usualNames: Record<string, string> = {
  gbk: "gb18030",
  cp932: "shift_jis",
  cp949: "euc-kr",
  cp874: "windows-874",
  ibm866: "cp866",
  macroman: "macintosh",
};

function usualName(detected: string | null): string[] {
  const name = (detected ?? "").toLowerCase().replace(/^iso8859/, "iso-8859");
  const usual = canonicalEncoding(usualNames[name] ?? name);
  return usual ? [usual] : [];
}

interface Chardetng {
  readonly memory: WebAssembly.Memory;
  __wbindgen_malloc(size: number): number;
  detect(result: number, bytes: number, length: number): void;
}

let compiled: WebAssembly.Module | undefined;

/** Firefox's detector. Its package's own loader needs a bundler. */
function askChardetng(sample: Buffer): string {
  compiled ??= new WebAssembly.Module(
    new Uint8Array(readFileBytes(require.resolve("chardetng-wasm/dist/chardetng_wasm_bg.wasm"))),
  );
  const imports = { "./chardetng_wasm_bg.js": { __wbindgen_throw: (): void => undefined } };
  const {
    memory,
    detect,
    __wbindgen_malloc: allocate,
  } = new WebAssembly.Instance(compiled, imports).exports as unknown as Chardetng;
  const [result, input] = [allocate(16), allocate(sample.length)];
  sample.copy(Buffer.from(memory.buffer), input);
  detect(result, input, sample.length);
  const after = Buffer.from(memory.buffer);
  const start = after.readUInt32LE(result);
  return after.toString("latin1", start, start + after.readUInt32LE(result + 4));
}

/** Code and markup would outweigh a short comment, so only the words around other bytes than ASCII are judged. */
export function nonAsciiLines(bytes: Buffer): Buffer {
  const lines: Buffer[] = [];
  for (let at = 0, size = 0; at < bytes.length && size < 16_384; at++) {
    if ((bytes[at] ?? 0) < 128) continue;
    const from = Math.max(0, at - 80);
    const window = bytes.toString("latin1", from, at + 16_384);
    const start = window.slice(0, at - from).search(/[^\r\n]*$/);
    const rest = window.slice(at - from).search(/[\r\n]|(?<=[^\x80-\xff]{80})/);
    const end = rest < 0 ? window.length : at - from + rest;
    lines.push(Buffer.from(`${window.slice(start, end)}\n`, "latin1"));
    size += end - start;
    at = from + end - 1;
  }
  return Buffer.concat(lines);
}

/** How often a text has what no writing has: a control, a sign or a capital inside a word, or two alphabets in one. */
function oddities(text: string): number {
  const odd =
    /[\x80-\x9f\ufffd\p{Co}]|\p{L}(?![\0-\xa0’·–—…])[\p{S}\p{No}\p{P}](?=\p{Script=Latin})|\p{Ll}(?![A-Z])\p{Lu}|(?![a-z])\p{Ll}[A-Z]|[A-Za-z][^\P{L}\p{Script=Latin}]+[a-z]|[À-ž]{4}/gu;
  return text.match(odd)?.length ?? 0;
}

export function guessLegacy(lines: Buffer): Guess {
  // A character that was cut in two at the end would rule its encoding out.
  const sample =
    lines.length < 16_000
      ? lines
      : lines.subarray(0, lines.findLastIndex((byte, at) => at < lines.length - 2 && byte < 0x30) + 1 || -1);
  const { detectAll } = require("jschardet") as typeof import("jschardet");
  const ranked = detectAll(sample, { minimumThreshold: 0, detectEncodings: considered });
  const [firefox = "windows-1252"] = usualName(askChardetng(sample));
  const others = ranked.flatMap(({ encoding }) => usualName(encoding));
  const read = (encoding: string): string => iconv().decode(sample, encoding);
  const [second = firefox] = others;
  const agreed = read(firefox) === read(second);
  const evidence = sample.filter((byte) => byte > 127).length;
  // Firefox's detector takes Turkish and the Baltic languages for Western or Central European ones.
  const winsTie = evidence > 1 && /^windows-125[02] (windows-125[47]|iso-8859-13)$/.test(`${firefox} ${second}`);
  const best = !agreed && oddities(read(second)) < oddities(read(firefox)) + Number(winsTie) ? second : firefox;
  // Firefox's has only the Ukrainian variant of KOI8.
  const encoding = best === "koi8-u" && read("koi8-r") === read(best) ? "koi8-r" : best;
  if (agreed && (evidence >= 8 || !/[^\P{L}\p{Script=Latin}]/u.test(read(encoding)))) return { encoding };
  const readings = new Map([[read(encoding), encoding]]);
  for (const other of [firefox, ...others, "windows-1252"]) {
    const text = decodeExactly(sample, other);
    if (text !== undefined && !readings.has(text)) readings.set(text, other);
  }
  return { encoding, doubts: [...readings.values()].slice(1, 7) };
}
