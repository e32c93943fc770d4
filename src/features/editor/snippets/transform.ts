import type { Format, Transform } from "./parse";

const capital = (text: string): string => text.replace(/^./u, (letter) => letter.toUpperCase());
const words = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
const pascal = (text: string): string => words(text).map(capital).join("") || text;

/** The words in lower case, split also where a capital starts one. */
const humps = (text: string): string[] =>
  words(text.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, " ").toLowerCase());

const casings = new Map<string | undefined, (text: string) => string>([
  ["upcase", (text) => text.toUpperCase()],
  ["downcase", (text) => text.toLowerCase()],
  ["capitalize", capital],
  ["pascalcase", pascal],
  ["camelcase", (text) => pascal(text).replace(/^./u, (letter) => letter.toLowerCase())],
  ["snakecase", (text) => humps(text).join("_") || text],
  ["kebabcase", (text) => humps(text).join("-") || text],
]);

function formatted(format: readonly Format[], groups: readonly unknown[]): string {
  const pieces = format.map((part) => {
    if (typeof part === "string") return part;
    const text = String(groups[part.group] ?? "");
    return casings.get(part.casing)?.(text) ?? (text ? (part.present ?? text) : (part.absent ?? ""));
  });
  return pieces.join("");
}

export function transformed(text: string, transform: Transform | undefined): string {
  if (!transform) return text;
  const { pattern, format } = transform;
  // Where nothing matches, a format that says what to put for a missing group still does so.
  if (text.search(pattern) < 0 && format.some((part) => typeof part !== "string" && part.absent))
    return formatted(format, []);
  return text.replace(pattern, (...found: unknown[]) => {
    const offset = found.findIndex((value) => typeof value === "number");
    return formatted(format, found.slice(0, offset));
  });
}
