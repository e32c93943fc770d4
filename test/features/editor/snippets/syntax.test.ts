// biome-ignore-all lint/suspicious/noTemplateCurlyInString: snippet syntax
import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { expand } from "../../../../src/features/editor/snippets/expand";
import { parseSnippet } from "../../../../src/features/editor/snippets/parse";
import { transformed } from "../../../../src/features/editor/snippets/transform";

const monaco = await import(
  "../../../../node_modules/monaco-editor/esm/vs/editor/contrib/snippet/browser/snippetParser.js"
);

const variable = (name) => ({ NAME: "my-file.test", EMPTY: "", LINES: "a\n\n  b" })[name];
const textOf = (body) => expand(body, { variable }).text;

test.each([
  ["a$1b${2}c$0", "abc"],
  ["${1:a ${2:b}} $2 $1", "a b b a b"],
  ["$1 ${1:late}", "late late"],
  ["${1|one,t\\,w\\|o|} $1", "one one"],
  ["\\$1 \\} \\\\ \\n $ ${ ${1:open", "$1 } \\ \\n $ ${ ${1:open"],
  ["$NAME ${NAME} ${EMPTY:${1:else}} $EMPTY. $OTHER ${OTHER:x}", "my-file.test my-file.test else . OTHER x"],
  ["${NAME/(.*)\\..+$/${1:/pascalcase}/} ${NAME/[.-]/\\//g}", "MyFile my/file/test"],
  ["${1:fooBar} ${1/(.*)/${1:/snakecase} ${1:/upcase}/}", "fooBar foo_bar FOOBAR"],
  ["${EMPTY/(x)/${1:?yes:no}/} ${NAME/(my)|(z)/${1:+A}${2:-B}/}", "no AB-file.test"],
  ["${1/(/x/}", "${1/(/x/}"],
  ["${1:a$1} ${2:b$3} ${3:c$2}", "a bc cb"],
  ["a\r\nb\rc", "a\nb\nc"],
])("%j gives %j", (body, text) => expect(textOf(body)).toBe(text));

test("slots that never close are text, however many", () => {
  const body = "${1:a".repeat(300);
  expect(textOf(body)).toBe(body);
});

/** Both parsers' trees in one form. A transform is known by what it does. */
const samples = ["", "ab", "a b-c"];
function joined(parts) {
  const all = [];
  for (const part of parts)
    all.push(typeof part === "string" && typeof all.at(-1) === "string" ? all.pop() + part : part);
  return all;
}
const ours = (parts) =>
  parts.map((part) => {
    if (typeof part === "string") return part;
    const { name, choices, children, transform } = part;
    return [name, choices ?? ours(children), transform && samples.map((text) => transformed(text, transform))];
  });
const theirs = (markers) =>
  joined(
    markers.map((marker) => {
      if (marker instanceof monaco.Text) return marker.value;
      const inner = marker.choice?.options.map(({ value }) => value) ?? theirs(marker.children);
      return [
        marker.index ?? marker.name,
        inner,
        marker.transform && samples.map((text) => marker.transform.resolve(text)),
      ];
    }),
  );
function parsedByMonaco(body) {
  const root = new monaco.TextmateSnippet();
  const parser = new monaco.SnippetParser();
  parser._scanner.text(body);
  parser._token = parser._scanner.next();
  while (parser._parse(root));
  return theirs(root.children);
}

test("random snippets are read as VS Code's editor reads them", () => {
  const some = (piece, minLength = 0) => fc.array(piece, { minLength, maxLength: 4 }).map((list) => list.join(""));
  const of = (...pieces) => fc.constantFrom(...pieces);
  const name = of("0", "1", "2", "12", "NAME", "_x1");
  const format = of(
    "x",
    "\\/",
    "\\\\",
    "$1 ",
    "${2}",
    "${0:/upcase}",
    "${1:/capitalize}",
    "${1:/pascalcase}",
    "${1:/camelcase}",
    "${1:+y\\}}",
    "${2:-n}",
    "${2:n}",
    "${1:?y:n}",
  );
  const { body } = fc.letrec((tie) => ({
    body: some(fc.oneof({ maxDepth: 3 }, tie("text"), tie("slot"))),
    text: of("a", " ", "\n", "é😀", "\\$", "\\}", "\\\\", "\\a", "$ ", "{", "}", ":", "|", ",", "/", "1"),
    slot: fc.oneof(
      name.map((one) => `$${one}`),
      name.map((one) => `\${${one}}`),
      fc.tuple(name, tie("body"), of("}", "}", "}", "")).map(([one, inner, end]) => `\${${one}:${inner}${end}`),
      fc
        .array(some(of("a", " ", "\\,", "\\|", "\\\\", "$1", "}"), 1), { minLength: 1, maxLength: 3 })
        .map((list) => `\${1|${list}|}`),
      fc
        .tuple(name, of("(a)(b)?", "(.*)", "\\/", "(\\w) ", "^"), some(format), of("", "g", "gi"))
        .map((parts) => `\${${parts.join("/")}}`),
    ),
  }));
  fc.assert(
    fc.property(body, (source) => void expect(ours(parseSnippet(source))).toEqual(parsedByMonaco(source))),
    { seed: 17, numRuns: 3000 },
  );
});
