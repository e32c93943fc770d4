import { z } from "zod";
import { matchedPositions } from "../../core/match";
import type { Prompt, Row } from "../../core/prompt";
import { defineSetting } from "../../core/settings";
import type { Column, SourceState } from "../../core/source";
import type { Window } from "../../core/window";
import { Keys, type Markup, onClick } from "./parts";

declare module "../../core/settings" {
  interface FeatureSettings {
    promptPosition: "bottom" | "top" | "center" | "centre";
    promptReversed: boolean;
  }
}

defineSetting({
  name: "promptPosition",
  doc: "Where in the window a prompt opens: bottom, top or center.",
  schema: z.enum(["bottom", "top", "center", "centre"]),
  default: "bottom",
});

defineSetting({
  name: "promptReversed",
  doc: "Whether a prompt's rows run upwards from its input, the best one nearest to it.",
  schema: z.boolean(),
  default: false,
});

/** The classes of the window that place a prompt. One made to leave the page in view stays at the bottom. */
export function promptPlacement(prompt: Prompt): Record<string, boolean> {
  const position = prompt.options.collapsed ? "bottom" : prompt.setting("promptPosition");
  return {
    "prompt-top": position === "top",
    "prompt-center": position.startsWith("cent"),
    "prompt-reversed": prompt.setting("promptReversed"),
  };
}

/** In pixels, as shell.css has them: a row, the input's line, and the status buffer with the message area. */
const [rowHeight, inputHeight, footerHeight] = [24, 32, 54];
/** A search shows its match above this share of the page. */
const largestShare = 0.45;
const fewestLines = 4;
/** The most lines, headings included, that a prompt's list has. */
export const suggestionLines = 12;
const longestCell = 300;

export const windowHeights = new WeakMap<Window, number>();

/** How many lines, headings included, a prompt's list has. They do not change with the input, which would then jump. */
export function promptLines({ window, sources }: Prompt): number {
  const height = windowHeights.get(window) ?? Number.POSITIVE_INFINITY;
  const room = Math.floor(((height - footerHeight) * largestShare - inputHeight) / rowHeight);
  const needed = sources.reduce(
    (sum, { source }) =>
      sum + (Array.isArray(source.items) && !source.search ? source.items.length + 1 : suggestionLines),
    0,
  );
  return Math.min(needed, Math.max(fewestLines, room), suggestionLines);
}

/** The first row that each prompt shows. */
const scrolled = new WeakMap<Prompt, number>();

function Cell({
  column,
  item,
  input,
  first,
}: {
  column: Column<unknown>;
  item: unknown;
  input: string;
  first: boolean;
}): Markup {
  const text = column
    .text(item)
    .slice(0, longestCell)
    .replace(/[\r\n]+/g, " ");
  if (column.style === "keys")
    return (
      <span class="clip">
        <Keys sequences={text ? text.split(", ") : []} />
      </span>
    );
  const marked = matchedPositions(text, column.searched === false ? "" : input, first);
  const runs: Markup[] = [];
  for (let start = 0, end = 1; end <= text.length; end++) {
    if (end < text.length && marked.has(end) === marked.has(start)) continue;
    runs.push(marked.has(start) ? <mark>{text.slice(start, end)}</mark> : <>{text.slice(start, end)}</>);
    start = end;
  }
  return <span class="clip">{runs}</span>;
}

function shownColumns({ columns, hiddenColumns }: SourceState): Column<unknown>[] {
  return columns.filter(({ name }) => !hiddenColumns.has(name));
}

function grid(source: SourceState): string {
  return `--columns: ${shownColumns(source)
    .map(({ width = 1 }) => `minmax(0, ${width}fr)`)
    .join(" ")}`;
}

function Heading({ source }: { source: SourceState }): Markup {
  const count = source.items.length > 1 ? `  ·  ${source.items.length.toLocaleString("en")}` : "";
  return (
    <div class="row heading" style={grid(source)}>
      {shownColumns(source).map(({ name }, index) => (
        <span class="clip">{index === 0 ? `${source.source.name}${count}${source.searching ? " …" : ""}` : name}</span>
      ))}
    </div>
  );
}

/** The rows that fit from `first` on, each source under its heading. */
function rowsFrom(prompt: Prompt, first: number): Row[] {
  const rows: Row[] = [];
  const room = promptLines(prompt);
  for (let lines = 0, row = prompt.rowAt(first); row; row = prompt.rowAt(first + rows.length)) {
    lines += row.source === rows.at(-1)?.source ? 1 : 2;
    if (lines > room) break;
    rows.push(row);
  }
  return rows;
}

export function Suggestions({ prompt }: { prompt: Prompt }): Markup {
  const position = Math.max(0, prompt.position);
  let first = Math.max(Math.min(scrolled.get(prompt) ?? 0, position), position - promptLines(prompt));
  while (first < position && first + rowsFrom(prompt, first).length <= position) first++;
  scrolled.set(prompt, first);
  return (
    <>
      {rowsFrom(prompt, first).map(({ source, item }, index, rows) => (
        <>
          {source !== rows[index - 1]?.source && <Heading source={source} />}
          <div
            class={`row${first + index === position ? " current" : ""}${source.isMarked(item) ? " marked" : ""}`}
            style={grid(source)}
            {...onClick(["run-action-on-return", first + index])}
          >
            {shownColumns(source).map((column, place) => (
              <Cell
                column={column}
                item={item}
                input={source.source.highlight?.(prompt.input) ?? prompt.input}
                first={place === 0}
              />
            ))}
          </div>
        </>
      ))}
    </>
  );
}

export function PromptInfo({ prompt }: { prompt: Prompt }): Markup {
  const marks = prompt.sources.reduce((sum, source) => sum + source.marks.size, 0);
  const keyscheme = prompt.modeLineage.find((mode) => mode.keyscheme)?.label;
  const searching = prompt.sources.some((source) => source.searching);
  return (
    <>
      {prompt.problem && <span class="problem">{prompt.problem}</span>}
      {prompt.yesOrNo && <span>y or n</span>}
      {marks > 0 && <span>{marks} marked</span>}
      {prompt.sources.length > 0 && (
        <span>{prompt.rowCount > 0 ? `${prompt.position + 1}/${prompt.rowCount}` : searching ? "…" : "no match"}</span>
      )}
      {typeof keyscheme === "string" && prompt.keyscheme.startsWith("vi") && <span>{keyscheme}</span>}
    </>
  );
}
