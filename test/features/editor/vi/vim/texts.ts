import { readFileSync } from "node:fs";
import { randomFrom } from "./vocabulary";

export const texts = [
  'function add(a, b) {\n    const sum = a + b; // the "total"\n\n    if (sum > 10) { return [sum, 0x1f]; }\n    return foo(bar(a), -7);\n}\n',
  "The cat sat on the mat.  It was tired! Then it\nslept (for 12 hours), or so they say.\n\nAnother paragraph, with 'quotes' in it.\n  An indented line.\nThe end\n",
  "naïve café 😀 résumé\n日本語のテキスト and more\ne\u0301tude «x» Ünï ß\n\tтекст, один 3\n".replace("«x»", "“x”"),
  "\n\none\n  \n\ntwo  three \n\n",
  "pear 3\napple 10\nFig 2\napple 10\nbanana -1\ncherry 007",
  'def main():\n\tfor x in range(3):\n\t\tprint("a\\"b", x)\t# note\n\n\treturn {"k": [1, 2]}\n',
  '<ul class="a">\n  <li>one <b>two</b></li>\n  <li></li>\n</ul>\n',
  'foo bar baz\nalpha beta gamma\n  indented text here\none, two; three\n(a b) "quoted text" end\nlast line\n',
  "b\na\n",
  "one line only",
  "\n",
  "",
];

/** Stretches of the files that come with Vim: its tutors in many scripts, its help and its own code. */
export function excerpts(seed, count) {
  const random = randomFrom(seed);
  const scan = (pattern) => [...new Bun.Glob(`vim*/${pattern}`).scanSync({ cwd: "/usr/share/vim", absolute: true })];
  const files = ["tutor/**/*.utf-8", "doc/usr_*.txt", "indent/[a-j]*.vim"].flatMap(scan).sort();
  return Array.from({ length: count }, () => {
    const lines = readFileSync(files[random(files.length)], "utf8")
      .replace(/[«»\ufeff]|[^\n\t -\uffff]/g, "")
      .split("\n");
    const first = random(lines.length);
    return lines.slice(first, first + 3 + random(8)).join("\n") + (random(5) ? "\n" : "");
  });
}
