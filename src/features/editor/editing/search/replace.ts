import { echo, press, readKey, type TextBuffer } from "keel/core";
import { change } from "../edits";
import { compile, findAll, type Match } from "./find";
import { hideMatches, showMatches } from "./highlights";
import { markCurrent } from "./isearch";

export interface ReplaceOptions {
  /** The query is a regular expression, and the replacement may have `$1`, `$<name>`, `$&`, `\n` and `\t`. */
  readonly regexp?: boolean;
  /** Replace every match without asking. */
  readonly all?: boolean;
  /** With no selection, start at the top and not at the point. */
  readonly whole?: boolean;
}

const answers: Record<string, "yes" | "no" | "all" | "last" | "stop"> = {
  y: "yes",
  space: "yes",
  n: "no",
  backspace: "no",
  delete: "no",
  "!": "all",
  a: "all",
  ".": "last",
  q: "stop",
  return: "stop",
  escape: "stop",
  "C-g": "stop",
};

function expand(template: string, { match }: Match): string {
  const escapes: Record<string, string> = { $$: "$", "$&": match[0], "\\n": "\n", "\\t": "\t", "\\\\": "\\" };
  return template.replace(
    /[$\\](\d)|\$<(\w+)>|\$[$&]|\\[nt\\]/g,
    (whole, number?: string, name?: string) =>
      escapes[whole] ?? (name ? match.groups?.[name] : match[Number(number)]) ?? "",
  );
}

/** Passes over matches in read-only stretches, such as the labels of search results. */
function editable({ properties, state }: TextBuffer, matches: Generator<Match>): IteratorObject<Match, undefined> {
  if (!properties.guarded) return matches;
  return matches.filter(({ from, to }) => !properties.protects(state.changes({ from, to, insert: " " })));
}

function replaceAll(buffer: TextBuffer, matches: Iterable<Match>, textFor: (match: Match) => string): number {
  const changes = Array.from(matches, (match) => ({ from: match.from, to: match.to, insert: textFor(match) }));
  if (changes.length > 0) change(buffer, changes);
  return changes.length;
}

const report = (count: number): void => echo(`Replaced ${count} match${count === 1 ? "" : "es"}`);

export function replaceHighlighted(buffer: TextBuffer, pattern: RegExp, replacement: string): void {
  report(replaceAll(buffer, findAll(buffer.state.doc, pattern), () => replacement));
}

export async function queryReplace(
  buffer: TextBuffer,
  query: string,
  replacement: string,
  { regexp, all, whole }: ReplaceOptions = {},
): Promise<{ replaced: number; stopped: boolean }> {
  const pattern = compile(query, regexp ? "regexp" : "text");
  const textFor = (match: Match): string => (regexp ? expand(replacement, match) : replacement);
  const { main } = buffer.state.selection;
  // In CUA a selection within a line is most likely the last match of a search, and no limit.
  const limited = !main.empty && !(whole && main.to <= buffer.state.doc.lineAt(main.from).to);
  const end = buffer.makePoint(limited ? main.to : buffer.length, "left-inserting");
  let from = whole && !limited ? 0 : main.from;
  let [replaced, stopped] = [0, false];
  showMatches(buffer, pattern);
  try {
    while (!stopped) {
      const { doc } = buffer.state;
      const rest = (): IteratorObject<Match, undefined> => editable(buffer, findAll(doc, pattern, from, end.position));
      const match: Match | undefined = rest().next().value;
      if (!match) break;
      markCurrent(buffer, [match]);
      if (!all) buffer.point.moveTo(match.to);
      const question = `Replace with "${textFor(match)}"?  y yes, n no, ! all the rest, . this and stop, q stop`;
      const key = all ? { name: "!" } : await readKey(question, { cancellable: false });
      const answer = doc === buffer.state.doc ? answers[key.name] : "stop";
      if (answer === "all") {
        replaced += replaceAll(buffer, rest(), textFor);
        break;
      }
      const taken = answer === "yes" || answer === "last";
      if (taken) replaced += replaceAll(buffer, [match], textFor);
      from = (taken ? match.from + textFor(match).length : match.to) + (match.from === match.to ? 1 : 0);
      stopped = answer !== "yes" && answer !== "no";
      if (!answer) await press([key]);
    }
  } finally {
    markCurrent(buffer, []);
    hideMatches(buffer);
  }
  report(replaced);
  return { replaced, stopped };
}
