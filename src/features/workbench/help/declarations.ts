// Types and comments are gone when Keel runs, so those of its API are read from its source.

import { keelRoot, readFileText } from "keel/core";

export interface Declaration {
  readonly name: string;
  readonly doc: string;
  readonly signature: string;
  readonly file: string;
  readonly line: number;
  /** The public fields and methods of a class. */
  readonly members: readonly Omit<Declaration, "members">[];
}

const comment = String.raw`(?:\/\*\*((?:[^*]|\*(?!\/))*)\*\/\n)?`;
const exported = new RegExp(
  String.raw`${comment}^export ((?:abstract |async )?(?:function\*?|class|const|let) (\w+))`,
  "gmd",
);
const member = new RegExp(
  String.raw`${comment}^  ((?!private|constructor|protected|\w+ #)(?:(?:abstract|override|readonly|async|get) )*(\w+))[(<:? ]`,
  "gmd",
);

/** From `start` up to where the body or the value begins. */
function signatureAt(text: string, start: number): string {
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    const ahead = text.slice(index, index + 3);
    const isArrow = /^ = (async )?(\(|<)/.test(text.slice(index, index + 12));
    if (
      depth === 0 &&
      (ahead === " {\n" || ahead === " =>" || ahead[0] === ";" || (ahead.startsWith(" =") && !isArrow))
    )
      return text.slice(start, index);
    if ("([{".includes(ahead.charAt(0))) depth++;
    if (")]}".includes(ahead.charAt(0))) depth--;
  }
  return text.slice(start);
}

function scan(file: string, text: string, pattern: RegExp, from: number, to: number): Declaration[] {
  return [...text.slice(from, to).matchAll(pattern)].map((match) => {
    const [, doc = "", head = "", name = ""] = match;
    const start = from + (match.indices?.[2]?.[0] ?? 0);
    return {
      name,
      doc: doc.replace(/\n\s*\*?/g, "").trim(),
      signature: signatureAt(text, start),
      file,
      line: text.slice(0, start).split("\n").length,
      members: /\bclass /.test(head) ? scan(file, text, member, start, text.indexOf("\n}", start)) : [],
    };
  });
}

let known: Map<string, Declaration[]> | undefined;

function readAll(): Map<string, Declaration[]> {
  const files = [...new Bun.Glob("{src,schemes}/**/*.{ts,tsx}").scanSync({ cwd: keelRoot, absolute: true })];
  const inBun = files.sort().filter((file) => !/\.(page|client)\.ts$|\/client\//.test(file));
  const all = inBun.flatMap((file) => {
    const text = readFileText(file);
    return scan(file, text, exported, 0, text.length);
  });
  return Map.groupBy(all, ({ name }) => name);
}

/** Where a name is declared. Of several, the one whose module has loaded and exports `value`. */
export function declarationOf(name: string, value?: unknown): Declaration | undefined {
  known ??= readAll();
  const found = known.get(name) ?? [];
  return (
    (found.length > 1 && found.find(({ file }) => file in require.cache && require(file)[name] === value)) || found[0]
  );
}
