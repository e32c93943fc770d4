// Accepting, previewing and leaving.

import {
  type Action,
  arg,
  prompt as ask,
  commandSource,
  defineCommand,
  echo,
  promptOne,
  run,
  runWith,
  UserError,
  writeClipboard,
} from "keel/core";
import { openPrompt, promptCommand, rowCommand } from "./define";

function pickAction(label: string, actions: readonly Action<unknown>[]): Promise<Action<unknown>> {
  return promptOne({
    label,
    history: false,
    sources: [{ name: "Actions", items: actions, columns: [{ name: "Action", text: ({ name }) => name }] }],
  });
}

promptCommand(
  "run-action-on-return",
  "Accept the marked rows, or else the highlighted one.",
  (prompt, { row }) => {
    if (row !== undefined) prompt.highlight(row);
    return prompt.accept();
  },
  { row: arg.number("Row").optional() },
);

promptCommand("accept-input", "Accept the text as typed, whatever is highlighted.", (prompt) => prompt.acceptInput());
promptCommand("quit-prompt-buffer", "Cancel the prompt.", (prompt) => prompt.cancel());

rowCommand("set-action-on-return", "Pick what to do with the selected rows, and do it.", async (prompt, { source }) => {
  const usual = { name: prompt.title, run: () => undefined };
  const action = await pickAction("Action", [usual, ...(source.actions ?? [])]);
  await prompt.accept(action === usual ? undefined : action);
});

function needPreview<T>(preview: T | undefined): T {
  if (!preview) throw new UserError("These rows have no preview");
  return preview;
}

rowCommand(
  "run-action-on-current-suggestion",
  "Preview the highlighted row, and keep the prompt open.",
  (prompt, source) => {
    needPreview(source.preview);
    return prompt.preview();
  },
);

rowCommand("set-action-on-current-suggestion", "Pick how this source previews its rows.", async (_, source) => {
  source.preview = await pickAction("Preview", needPreview(source.source.previews));
});

rowCommand(
  "toggle-actions-on-current-suggestion-enabled",
  "Make the preview follow the highlight, or stop that.",
  (prompt, source) => {
    needPreview(source.preview);
    source.autoPreview = !source.autoPreview;
    echo(`Automatic preview is ${source.autoPreview ? "on" : "off"}`);
    prompt.suggestionsChanged();
  },
);

rowCommand("toggle-attributes-display", "Mark the columns that this source shows.", async (_, source) => {
  const names = source.columns.map(({ name }) => name).filter(Boolean);
  const shown = await ask({
    label: "Columns",
    history: false,
    sources: [{ name: "Columns", items: names, multiple: true }],
    onOpen: ({ sources: [list] }) => {
      for (const name of names) list?.setMark(name, !source.hiddenColumns.has(name));
    },
  });
  source.hiddenColumns = new Set(names.filter((name) => !shown.includes(name)));
});

promptCommand(
  "toggle-suggestions-display",
  "Shrink the prompt to its input line, or show its rows again.",
  (prompt) => {
    prompt.collapsed = !prompt.collapsed;
  },
);

rowCommand("copy-selection", "Copy the first column of the marked rows, or of the highlighted one.", ({ selection }) =>
  writeClipboard(selection.flatMap(({ source, items }) => items.map((item) => source.label(item))).join("\n")),
);

promptCommand("run-prompt-buffer-command", "Pick one of the prompt's own commands, and run it.", async (prompt) => {
  const source = commandSource([prompt]);
  const own = { ...source, items: source.items.filter(({ mode }) => mode) };
  await runWith({ interactive: true }, (await promptOne({ label: "Prompt command", sources: [own] })).name);
});

defineCommand({
  name: "toggle-prompt-buffer-focus",
  doc: "Send keys to the buffer behind the open prompt, or back to the prompt.",
  run: () => {
    const prompt = openPrompt();
    prompt.focused = !prompt.focused;
  },
});

function behind(name: string, doc: string, command: string): void {
  promptCommand(name, doc, () => run(command));
}

behind("scroll-other-buffer-up", "Scroll the buffer behind the prompt a step up.", "scroll-up");
behind("scroll-other-buffer-down", "Scroll the buffer behind the prompt a step down.", "scroll-down");
behind("scroll-page-up-other-buffer", "Scroll the buffer behind the prompt a screenful up.", "scroll-page-up");
behind("scroll-page-down-other-buffer", "Scroll the buffer behind the prompt a screenful down.", "scroll-page-down");
