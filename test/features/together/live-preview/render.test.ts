import { expect, test } from "bun:test";
import "keel";
import { render } from "../../../../src/features/together/live-preview/responses";

test("Markdown's lines count past front matter, and headings and tasks are as on GitHub", () => {
  const { html } = render("---\ntitle: a\n---\n# Él `b`!\n# Él b\n\n- [x] README.md\n", "markdown", "</title>");
  expect(html).toContain("<title>&lt;/title&gt;</title>");
  expect(html).toContain('<body><h1 data-source-line="4" id="él-b">');
  expect(html).toContain('id="él-b-1"');
  expect(html).toContain('<li data-source-line="7" class="task"><input type="checkbox" disabled checked> README.md');
});

test("HTML gains only the lines of its tags", () => {
  expect(render("<!-- <a> -->\n<b><p\n>a<br/></b><textarea><i></textarea><u", "html", "")).toEqual({
    html: '<!-- <a> -->\n<b data-source-line="2"><p data-source-line="2"\n>a<br data-source-line="3"/></b><textarea data-source-line="3"><i></textarea><u',
    scripted: false,
  });
});
