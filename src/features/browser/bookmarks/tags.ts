import { defineArg, Matcher, promptOne, type Source, z } from "keel/core";

/** Tags as they are stored: trimmed, each once, and with no commas. */
export function cleanTags(tags: readonly string[]): string[] {
  return [...new Set(tags.map((tag) => tag.replace(/[\s,]+/g, " ").trim()).filter(Boolean))];
}

/** Typed tags are separated by commas, or if there are none by spaces. */
function splitTyped(text: string): string[] {
  return text.split(text.includes(",") ? "," : /\s+/);
}

export function promptForTags(known: readonly string[], present: readonly string[] = []): Promise<string[]> {
  const matcher = new Matcher(cleanTags(known).sort(), (tag) => [tag]);
  const lastOf = (input: string): string => splitTyped(input).at(-1) ?? "";
  const columns = [{ name: "Tags", text: (tags: string[]) => tags.join(", ") || "No tags" }];
  const complete = (tags: string[]): string => tags.map((tag) => `${tag}, `).join("");
  const raw = (input: string): string[] => cleanTags(splitTyped(input));
  const sources: Source<string[]>[] = [
    { name: "As typed", search: (input) => [raw(input)], highlight: () => "", columns, complete },
    {
      name: "Tags in use",
      search: (input) => {
        const before = cleanTags(splitTyped(input).slice(0, -1));
        return matcher.filter(lastOf(input)).flatMap((tag) => (before.includes(tag) ? [] : [[...before, tag]]));
      },
      highlight: lastOf,
      columns: [{ name: "Tag", text: (tags) => tags.at(-1) ?? "" }],
      complete,
    },
  ];
  return promptOne({ label: "Tags", history: false, input: complete([...present]), sources, raw });
}

/** An optional argument of tags, as a list or as typed. The command asks for them when a person runs it. */
export function tagsArg(): z.ZodOptional<z.ZodType<string[]>> {
  const schema = z.union([z.string().transform(splitTyped), z.array(z.string())]).transform(cleanTags);
  return defineArg(schema as z.ZodType<string[]>, { type: "tags", label: "Tags", ask: () => undefined }).optional();
}
