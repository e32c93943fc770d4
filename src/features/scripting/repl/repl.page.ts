import type { PageApi } from "keel/page";
import type { ReplPage } from "./protocol";

const cellOf = (id: number): HTMLElement | null => document.getElementById(`cell-${id}`);
const idOf = (cell: Element): number => Number(cell.id.slice("cell-".length));

function parse(markup: string): HTMLElement[] {
  const template = document.createElement("template");
  template.innerHTML = markup;
  return [...template.content.querySelectorAll<HTMLElement>(".cell")];
}

/** Keeps the old cell's field where it can, and with it the caret, the focus and the undo history. */
function patch(old: HTMLElement, fresh: HTMLElement, keepInput: boolean): void {
  const [field, wanted] = [old, fresh].map((cell) => cell.querySelector("textarea"));
  const parts = [...old.children];
  const freshParts = [...fresh.children];
  const place = parts.findIndex((part) => part.contains(field ?? null));
  const keeps = field && wanted && parts.length === freshParts.length && freshParts[place]?.contains(wanted);
  old.className = fresh.className;
  if (!keeps) return old.replaceChildren(...freshParts);
  if (!keepInput && field.value !== wanted.value) field.value = wanted.value;
  for (const [index, part] of freshParts.entries()) if (index !== place) parts[index]?.replaceWith(part);
}

export default function repl(page: PageApi): ReplPage {
  let focused = document.activeElement?.closest(".cell");

  addEventListener("focusin", ({ target }) => {
    focused = (target as Element).closest(".cell") ?? focused;
  });
  addEventListener("input", ({ target }) => {
    const cell = (target as Element).closest(".cell");
    if (cell && target instanceof HTMLTextAreaElement) page.send("keel:repl-input", [idOf(cell), target.value]);
  });
  // htmx, in the page's own world, knows nothing of markup that is added from here.
  addEventListener("click", ({ target }) => {
    const command = (target as Element).closest<HTMLElement>("[data-command]")?.dataset.command;
    const cell = (target as Element).closest(".cell");
    if (command && cell) page.send("keel:repl-action", [idOf(cell), command]);
  });

  return {
    start: () => document.querySelector<HTMLElement>(".cell:last-child textarea")?.focus(),
    read: () => ({
      inputs: [...document.querySelectorAll(".cell")].flatMap((cell): [number, string][] => {
        const field = cell.querySelector("textarea");
        return field ? [[idOf(cell), field.value]] : [];
      }),
      focused: focused ? idOf(focused) : undefined,
      caret: focused?.querySelector("textarea")?.selectionEnd ?? 0,
    }),
    show(markup, focus) {
      const list = document.getElementById("cells");
      const cells = parse(markup).map((fresh) => {
        const old = cellOf(idOf(fresh));
        if (old) patch(old, fresh, false);
        return old ?? fresh;
      });
      for (const old of [...(list?.children ?? [])]) if (!cells.includes(old as HTMLElement)) old.remove();
      for (const [index, cell] of cells.entries())
        if (list?.children[index] !== cell) list?.insertBefore(cell, list.children[index] ?? null);
      focused = cellOf(focus);
      (focused?.querySelector("textarea") ?? cellOf(focus))?.focus();
    },
    update(markup) {
      for (const fresh of parse(markup)) {
        const old = cellOf(idOf(fresh));
        if (old) patch(old, fresh, true);
      }
      // Results that appear above the field in use must not push it out of sight.
      if (document.activeElement instanceof HTMLTextAreaElement)
        document.activeElement.scrollIntoView({ block: "nearest" });
    },
    edit(cell, from, to, text) {
      const field = cellOf(cell)?.querySelector("textarea");
      field?.focus();
      field?.setSelectionRange(from, to);
      if (field) document.execCommand("insertText", false, text);
    },
  };
}
