import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { currentBuffer, deleteBuffer, run, visitFile } from "keel";
import { convert } from "../../../../src/features/together/web-clipper/convert";
import { link } from "../../../../src/features/together/web-clipper/text";
import { scratch } from "../../../support/scratch";
import { serveSite } from "../../../support/site";

const site = serveSite({ "*": "" });

test.each([
  ["&lt;script&gt; &amp;amp; *a*", "\\<script> \\&amp; \\*a\\*"],
  ['<a href="javascript:go()">a</a> <a href="../b?c&amp;d">b</a>', "a [b](https://a.example/b?c&d)"],
  ['<img src="data:image/png,x" alt=a><img src=b.png alt=b>', "![b](https://a.example/x/b.png)"],
  ['<pre class="language-sh">a &lt; b<br>```</pre>', "````sh\na < b\n```\n````"],
  [
    "<table><tr><th>a</th><th>b</th></tr><tr><td>1</td><td>2</td></tr></table>",
    "| a   | b   |\n| --- | --- |\n| 1   | 2   |",
  ],
  ["a<style>b {}</style><script>c</script>", "a"],
])("%s as Markdown", (html, expected) => {
  expect(convert({ html, base: "https://a.example/x/y", article: false }).markdown).toBe(expected);
});

test("a link shows its title as text, and has no password", () => {
  expect(link("<img>\n](x)", "https://me:pw@a.example/(b)")).toBe("[\\<img> \\](x)](https://a.example/\\(b\\))");
});

test("a capture from a file is code, and never saves the user's own edits to the notes", async () => {
  const folder = scratch({ "a.js": "one\ntwo\n" });
  const file = join(folder, "new/notes.md");
  await run("find-file", join(folder, "a.js"));
  const source = currentBuffer();
  source.dispatch({ selection: { anchor: 4, head: 8 } });
  await run("capture-selection", file);
  const saved = readFileSync(file, "utf8");
  expect(saved.replace(/\d{4}-.*/, "TIME")).toBe(
    `## [a.js:2](file://${folder}/a.js#L2)\n\nTIME\n\n\`\`\`javascript\ntwo\n\`\`\`\n`,
  );
  const notes = await visitFile(file);
  notes.replace(0, 0, "draft\n");
  await run("capture-selection", file);
  expect([readFileSync(file, "utf8"), notes.text.match(/two/g).length]).toEqual([saved, 2]);
  source.nosave = true;
  await expect(run("capture-selection")).rejects.toThrow("nosave");
  for (const buffer of [source, notes]) await deleteBuffer(buffer, { force: true });
});

test("converting a page fetches nothing and runs no script", async () => {
  const parts = [
    "script src",
    "iframe src",
    "img src",
    "link rel=stylesheet href",
    "link rel=preload as=fetch href",
    "link rel=modulepreload href",
  ];
  const html = parts.map((part) => `<${part}="${site.url("/part")}"></${part.split(" ")[0]}>`).join("");
  for (const article of [true, false])
    convert({ html: `${html}<script>fetch("${site.url("/ran")}")</script><p>Text`, base: site.url(), article });
  await fetch(site.url("/last"));
  expect(site.requests).toEqual(["/last"]);
});
