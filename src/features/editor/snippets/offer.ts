// The ways to the user's own snippets: Tab, the list of completions, and a prompt.

import { existsSync, mkdirSync } from "node:fs";
import { configPath, currentTextBuffer, isDirectory, promptOne, run, type TextBuffer, UserError } from "keel/core";
import { type Completion, languageId } from "../editing/index";
import { type Snippet, snippets } from "./registry";

const insert: typeof import("./insert").insert = (...given) => require("./insert").insert(...given);

/** Those of the config come first, the latest first. */
function snippetsFor(buffer: TextBuffer): Snippet[] {
  const filed = isDirectory(configPath("snippets"))
    ? (require("./files") as typeof import("./files")).fileSnippets(buffer)
    : [];
  const defined = snippets.list().map(({ snippet }) => snippet);
  return [...defined.reverse(), ...filed].filter((snippet) => snippet.isFor(buffer));
}

function textBefore({ state }: TextBuffer): string {
  const { from } = state.selection.main;
  return state.sliceDoc(Math.max(state.doc.lineAt(from).from, from - 200), from);
}

/** Whether `typed` ends the text, and is there neither the end of a longer word nor a member's name. */
function endsIn(before: string, typed: string): boolean {
  const lead = before.slice(0, before.length - typed.length);
  return before.endsWith(typed) && !(/^[\p{L}\p{N}_]|^$/u.test(typed) && /[\p{L}\p{N}_$]$|(?<!\.)\.$/u.test(lead));
}

export function completionsAt(buffer: TextBuffer): Completion[] {
  const before = textBefore(buffer);
  const { from } = buffer.state.selection.main;
  return snippetsFor(buffer).flatMap(({ name, prefixes, body, description }) =>
    prefixes.flatMap((prefix): Completion[] => {
      let length = Math.min(prefix.length, before.length);
      while (length >= 0 && !endsIn(before.toLowerCase(), prefix.slice(0, length).toLowerCase())) length--;
      if (length < 0 || (length === 0 && /[^\s([{]$/.test(before))) return [];
      const detail = description || (name === prefix ? "snippet" : name);
      const apply: Completion["apply"] = (_, typed) => insert(buffer, body, { before: typed });
      return [{ label: prefix, detail, insert: body, from: from - length, apply }];
    }),
  );
}

async function pick(items: readonly Snippet[]): Promise<Snippet> {
  const columns = [
    { name: "Snippet", text: ({ name }: Snippet) => name, width: 2 },
    { name: "Prefix", text: ({ prefixes }: Snippet) => prefixes.join(" ") },
    {
      name: "Description",
      text: ({ description, body }: Snippet) => description || body.replace(/\s+/g, " "),
      width: 4,
    },
  ];
  return promptOne({ label: "Insert snippet", sources: [{ name: "Snippets", items, columns }] });
}

/** Expands the longest prefix that ends at the point. Nothing, if there is none. */
export function expandPrefix(buffer: TextBuffer): Promise<void> | undefined {
  const before = textBefore(buffer);
  if (!buffer.state.selection.main.empty || !/\S$/.test(before)) return undefined;
  const found = snippetsFor(buffer)
    .flatMap((snippet) => snippet.prefixes.map((prefix) => ({ snippet, prefix })))
    .filter(({ prefix }) => endsIn(before, prefix));
  const longest = Math.max(...found.map(({ prefix }) => prefix.length));
  const rivals = found.filter(({ prefix }) => prefix.length === longest).map(({ snippet }) => snippet);
  const put = ({ body }: Snippet): Promise<void> => insert(buffer, body, { before: longest });
  return rivals.length > 1 ? pick(rivals).then(put) : rivals[0] && put(rivals[0]);
}

export async function insertNamed(buffer: TextBuffer, name: string | undefined): Promise<void> {
  const all = snippetsFor(buffer);
  if (all.length === 0 && name === undefined)
    throw new UserError(`There are no snippets for ${buffer.name}; edit-snippets opens a file for them`);
  const snippet =
    name === undefined
      ? await pick(all)
      : (all.find((other) => other.name === name) ?? all.find(({ prefixes }) => prefixes.includes(name)));
  if (!snippet) throw new UserError(`${buffer.name} has no snippet named ${name}`);
  await insert(buffer, snippet.body, {});
}

const example = `{
  // Tab after a prefix puts the body in. Tab then goes to $1, $2 and so on, and last to $0.
  // "Example": { "prefix": "hi", "body": ["Dear \${1:name},", "\\t$0"], "description": "A greeting" }
}
`;

export async function editSnippets(buffer: TextBuffer): Promise<void> {
  const language = languageId(buffer);
  const file = configPath("snippets", language ? `${language}.json` : "all.code-snippets");
  mkdirSync(configPath("snippets"), { recursive: true });
  await run("find-file", file);
  if (!existsSync(file) && currentTextBuffer().length === 0) currentTextBuffer().replace(0, 0, example);
}
