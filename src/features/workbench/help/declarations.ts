// Types and comments are gone when Keel runs, so those of its API are read from its source.

import { join } from "node:path";
import { keelRoot, readFileText } from "keel/core";

export interface Declaration {
  readonly name: string;
  readonly doc: string;
  readonly signature: string;
  readonly file: string;
  readonly line: number;
  /** The public fields and methods of a class or an interface. */
  readonly members: readonly Omit<Declaration, "members">[];
}

const comment = String.raw`(?:\/\*\*((?:[^*]|\*(?!\/))*)\*\/\n)?`;
const exported = new RegExp(
  String.raw`${comment}^export ((?:abstract |async )?(?:function\*?|class|const|let|interface|type) (\w+))`,
  "gmd",
);
const member = new RegExp(
  String.raw`${comment}^  ((?!private|constructor|protected|override name\b|\w+ #)(?:(?:abstract|override|readonly|async|get) )*(\w+))[(<:? ]`,
  "gmd",
);

/** From `start` up to where the body or the value begins. */
function signatureAt(text: string, start: number): string {
  const isType = text.startsWith("type ", start);
  let depth = 0;
  let sawArrow = false;
  for (let index = start; index < text.length; index++) {
    const ahead = text.slice(index, index + 3);
    const isArrow = /^ = (async )?(\(|<)/.test(text.slice(index, index + 12));
    const isValue = !isType && (ahead === " =>" ? sawArrow : ahead.startsWith(" =") && !isArrow);
    if (depth === 0 && (ahead[0] === ";" || isValue || (!isType && /^ \{[\n}]/.test(ahead))))
      return text.slice(start, index);
    sawArrow ||= depth === 0 && isArrow;
    if ("([{<".includes(ahead.charAt(0))) depth++;
    if (")]}>".includes(ahead.charAt(0)) && text[index - 1] !== "=") depth--;
  }
  return text.slice(start);
}

function scan(file: string, text: string, pattern: RegExp, from: number, to: number): Declaration[] {
  return [...text.slice(from, to).matchAll(pattern)].map((match) => {
    const [, doc = "", head = "", name = ""] = match;
    const start = from + (match.indices?.[2]?.[0] ?? 0);
    const signature = signatureAt(text, start);
    const hasMembers = /\b(class|interface) /.test(head) && text.startsWith(" {\n", start + signature.length);
    return {
      name,
      doc: doc.replace(/\n\s*\*?/g, "").trim(),
      signature,
      file,
      line: text.slice(0, start).split("\n").length,
      members: hasMembers ? scan(file, text, member, start, text.indexOf("\n}", start)) : [],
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

/** Every exported declaration of a name. The platform's come before the features'. */
export function declarationsOf(name: string): Declaration[] {
  known ??= readAll();
  const inFeature = ({ file }: Declaration): number => Number(file.includes("/src/features/"));
  return (known.get(name) ?? []).toSorted((a, b) => inFeature(a) - inFeature(b));
}

/** Where a name is declared. Of several, the one whose module has loaded and exports `value`. */
export function declarationOf(name: string, value?: unknown): Declaration | undefined {
  const found = declarationsOf(name);
  return (
    (found.length > 1 && found.find(({ file }) => file in require.cache && require(file)[name] === value)) || found[0]
  );
}

/** The deprecated names, each with what to use instead. */
export function deprecations(): Map<string, string> {
  const text = readFileText(join(keelRoot, "src/api/deprecated.ts"));
  const found = text.matchAll(/@deprecated (.*?) \*\/\s*(?:type )?(\w+)/g);
  return new Map(found.map(([, advice = "", name = ""]) => [name, advice]));
}

/** For the exports that are declared outside Keel's source. */
export const foreignDocs: Readonly<Record<string, string>> = {
  version: "Keel's version, as in its package.json.",
  z: "The zod library, for the schemas of settings and messages.",
};
