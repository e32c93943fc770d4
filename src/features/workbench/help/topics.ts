// All that help can describe, from the live registries and the API.

import { Hook, listCommands, modes, promptOne, type Source, settings, UserError, userModule } from "keel/core";
import { declarationOf, deprecations, foreignDocs } from "./declarations";

export type Kind = "command" | "setting" | "mode" | "function" | "variable" | "class";

export interface Topic {
  readonly kind: Kind;
  readonly name: string;
  readonly doc: string;
  /** What the API has under the name. */
  readonly value?: unknown;
}

/** What settings can be configured for, other than modes; each with the class that stands for it in code. */
export const scopes: Readonly<Record<string, { doc: string; type?: string }>> = {
  browser: { doc: "Keel as a whole. Its settings apply wherever no kind of buffer or mode has its own." },
  buffer: { doc: "Whatever a pane or a prompt shows.", type: "Buffer" },
  "document-buffer": { doc: "A page or a text: any buffer but a prompt.", type: "Buffer" },
  "web-buffer": { doc: "A buffer that shows a page.", type: "WebBuffer" },
  "text-buffer": { doc: "A buffer of text, from a file or made by a command.", type: "TextBuffer" },
  "prompt-buffer": { doc: "An input line with suggestions.", type: "Prompt" },
};

/** The members of an export that is a group of hooks, such as `webHooks`. */
export function hooksIn(name: string, value: unknown): Topic[] {
  return (/hooks$/i.test(name) ? Object.entries(value ?? {}) : []).flatMap(([key, hook]): Topic[] =>
    hook instanceof Hook ? [{ kind: "variable", name: `${name}.${key}`, doc: hook.doc, value: hook }] : [],
  );
}

function exportedTopics(): Topic[] {
  const api = userModule("keel");
  const deprecated = deprecations();
  const exported = Object.entries(api).flatMap(([name, value]): Topic[] => {
    const declared = declarationOf(name, value);
    const isClass = /\bclass /.test(declared?.signature ?? "");
    const kind = isClass ? "class" : typeof value === "function" ? "function" : "variable";
    const doc = value instanceof Hook ? value.doc : (foreignDocs[name] ?? declared?.doc ?? "");
    const warning = deprecated.has(name) ? `Deprecated. ${deprecated.get(name)} ` : "";
    return [{ kind, name, doc: warning + doc, value }, ...hooksIn(name, value)];
  });
  const unexported = ["Buffer", "WebBuffer", "TextBuffer", "Prompt", "Window", "Frame", "Point"].filter(
    (name) => !(name in api),
  );
  return [
    ...exported,
    ...unexported.map((name): Topic => ({ kind: "class", name, doc: declarationOf(name)?.doc ?? "" })),
  ];
}

function topicsOf(kind: Kind): Topic[] {
  const documented = (list: readonly { name: string; doc: string }[]): Topic[] =>
    list.map(({ name, doc }) => ({ kind, name, doc }));
  if (kind === "command") return documented(listCommands());
  if (kind === "setting") return documented(settings.list());
  if (kind === "mode") return documented(modes.list());
  const kinds = kind === "class" ? Object.entries(scopes).map(([name, { doc }]) => ({ name, doc })) : [];
  return [...documented(kinds), ...exportedTopics().filter((topic) => topic.kind === kind)];
}

export function findTopic(name: string, kinds: readonly Kind[]): Topic {
  for (const kind of kinds) {
    const topics = topicsOf(kind);
    const found =
      topics.find((topic) => topic.name === name) ?? topics.find((topic) => topic.name.toLowerCase() === name);
    if (found) return found;
  }
  throw new UserError(`Nothing is named ${name} among Keel's ${kinds.map(plural).join(", ")}`);
}

const plural = (kind: Kind): string => (kind === "class" ? "classes" : `${kind}s`);

/** One list for all kinds, so that the best match comes first whatever it is. */
export function pickTopic(label: string, kinds: readonly Kind[]): Promise<Topic> {
  const source: Source<Topic> = {
    name: "Name",
    items: kinds.flatMap(topicsOf),
    columns: [
      { name: "Name", text: ({ name }) => name, width: 3 },
      ...(kinds.length > 1 ? [{ name: "Kind", text: ({ kind }: Topic) => kind, searched: false }] : []),
      { name: "About", text: ({ doc }) => doc, width: 7 },
    ],
  };
  return promptOne({ label, sources: [source] });
}
