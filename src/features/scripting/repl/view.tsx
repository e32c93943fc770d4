import type { Child } from "hono/jsx";
import { describeError, Keys, keymapOf, type Markup, type WebBuffer } from "keel/core";
import { type Cell, type CellType, cellTypes } from "./cell-type";

const longestValue = 20_000;

function actionsOf({ state }: Cell): [label: string, command: string][] {
  return [
    state === "running" ? ["Stop", "interrupt-cell"] : ["Run", "evaluate-cell"],
    ["Edit", "edit-cell"],
    ["Up", "move-cell-up"],
    ["Down", "move-cell-down"],
    ["Add", "add-cell"],
    ["Delete", "delete-cell"],
  ];
}

function Results({ cell: { state, output, value, variable } }: { cell: Cell }): Markup {
  const text = state === "done" && value !== undefined ? Bun.inspect(value, { depth: 2 }) : "";
  return (
    <>
      {output && <pre class="output">{Bun.stripANSI(output)}</pre>}
      {state === "failed" && <pre class="error">{describeError(value)}</pre>}
      {text && (
        <pre class="value">
          <span class="muted">{variable} = </span>
          {text.length > longestValue ? `${text.slice(0, longestValue)}…` : text}
        </pre>
      )}
    </>
  );
}

export function CellView({ cell }: { cell: Cell }): Markup {
  const type = cellTypes.find(cell.type);
  const part = (method: keyof CellType & `render${string}`, usual: Child): Child => {
    try {
      return type?.[method] ? type[method](cell, usual) : usual;
    } catch (error) {
      return [usual, <p class="error">{describeError(error)}</p>];
    }
  };
  const buttons = actionsOf(cell).map(([label, command]) => (
    <button type="button" class="link" tabindex={-1} data-command={command}>
      {label}
    </button>
  ));
  // HTML drops a line break that directly follows the tag.
  const field = (
    <textarea aria-label={`${cell.type} cell`} spellcheck={false}>
      {`\n${cell.input}`}
    </textarea>
  );
  return (
    <section id={`cell-${cell.id}`} class={`cell ${cell.state}`} tabindex={-1}>
      {part("render", [
        <header>
          <span>{cell.state === "running" ? `${cell.type} · running…` : cell.type}</span>
          <nav>{part("renderActions", buttons)}</nav>
        </header>,
        <div class="input">{part("renderInput", field)}</div>,
        <div class="results">{part("renderResults", <Results cell={cell} />)}</div>,
      ])}
    </section>
  );
}

export const renderCells = (cells: readonly Cell[]): Markup[] => cells.map((cell) => <CellView cell={cell} />);

const hints = { "evaluate-cell": "evaluates", "suggest-into-cell": "completes", "add-cell": "adds a cell of any type" };

export function renderNotebook(cells: readonly Cell[], buffer: WebBuffer): Markup {
  // The page is rendered before the buffer has its mode.
  const own = keymapOf("repl-mode", buffer.keyscheme).entries;
  const keyOf = (command: string): string[] =>
    [...own].flatMap(([sequence, binding]) => (binding === command ? [sequence] : [])).slice(0, 1);
  return (
    <>
      <div id="cells">{renderCells(cells)}</div>
      <p class="muted hints">
        {Object.entries(hints).map(([command, does]) => (
          <span>
            <Keys sequences={keyOf(command)} /> {does}
          </span>
        ))}
      </p>
    </>
  );
}
