import { Registry, type TextBuffer, type Undo, UserError, z } from "keel/core";

export interface SnippetSpec {
  /** What is typed to get it. There may be several. */
  readonly prefix?: string | readonly string[];
  /** Its text or its lines, in the snippet syntax of language servers and VS Code. */
  readonly body: string | readonly string[];
  /** What `insert-snippet` knows it by; by default its first prefix. */
  readonly name?: string;
  readonly description?: string | readonly string[];
  /** The modes of the buffers that it is for; by default all. */
  readonly modes?: readonly string[];
}

export interface Snippet {
  readonly name: string;
  readonly prefixes: readonly string[];
  readonly body: string;
  readonly description: string;
  isFor(buffer: TextBuffer): boolean;
}

export const snippets = new Registry<{ name: string; snippet: Snippet }>("snippet");
export const snippetVariables = new Registry<{ name: string; value(buffer: TextBuffer): string | undefined }>(
  "snippet variable",
);

/** Checks what a user wrote. */
export function snippetOf(given: unknown, fallbackName: string | undefined, isFor: Snippet["isFor"]): Snippet {
  const lines = z
    .union([z.string(), z.array(z.string())], { error: "must be a string or a list of strings" })
    .transform((value) => [value].flat());
  const schema = z.object({ prefix: lines.optional(), body: lines, description: lines.optional() });
  const { data, error } = schema.safeParse(given);
  if (!data) {
    const [{ path = [], message = "" } = {}] = error.issues;
    throw new UserError(`The snippet ${fallbackName ?? ""}: ${[...path, message].join(" ")}`);
  }
  const prefixes = data.prefix?.filter(Boolean) ?? [];
  const name = fallbackName ?? prefixes[0];
  if (!name) throw new UserError("A snippet needs a prefix or a name");
  return { name, prefixes, body: data.body.join("\n"), description: data.description?.join(" ") ?? "", isFor };
}

/** Defines a snippet, which Tab after its prefix, completion and `insert-snippet` offer. */
export function defineSnippet(spec: SnippetSpec): Undo {
  const modes = spec.modes && [spec.modes].flat();
  const isFor = (buffer: TextBuffer): boolean => modes?.some((mode) => buffer.hasMode(mode)) ?? true;
  const snippet = snippetOf(spec, spec.name ?? [spec.prefix].flat()[0], isFor);
  return snippets.add({ name: `${snippet.name} in ${modes ?? "all modes"}`, snippet });
}

/** Gives `$NAME` a value in snippets. */
export function defineSnippetVariable(name: string, value: (buffer: TextBuffer) => string | undefined): Undo {
  return snippetVariables.add({ name, value });
}
