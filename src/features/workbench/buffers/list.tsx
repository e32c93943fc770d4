import {
  type Buffer,
  bufferSource,
  bufferTree,
  CommandButton,
  currentPrompt,
  defineCommand,
  defineMode,
  definePage,
  deleteBuffer,
  html,
  isTextBuffer,
  listBuffers,
  type Markup,
  Matcher,
  openPage,
  type Prompt,
  prompt,
  reportError,
  type Source,
  showBuffer,
} from "keel/core";
import { saveBuffer } from "../files/index";

const isModified = (buffer: Buffer): boolean => isTextBuffer(buffer) && buffer.modified && !buffer.temporary;

const operations = {
  close: (buffer: Buffer): unknown => deleteBuffer(buffer),
  save: (buffer: Buffer): unknown => isTextBuffer(buffer) && isModified(buffer) && saveBuffer(buffer),
};

async function applyTo(buffers: readonly Buffer[], operation: keyof typeof operations): Promise<void> {
  for (const buffer of buffers) await operations[operation](buffer);
}

/** A ticked buffer stays in the table whatever the filter says, so that no button acts on one out of sight. */
function Rows({ filter = "", ticked = [] }: { filter?: string; ticked?: readonly Buffer[] }): Markup {
  const found = new Set(new Matcher(listBuffers(), ({ title, location }) => [title, location]).filter(filter));
  const rows = bufferTree().filter(({ buffer }) => found.has(buffer) || ticked.includes(buffer));
  return (
    <>
      {rows.map(({ buffer, depth }) => (
        <tr>
          <td class="tight">
            <input
              type="checkbox"
              name="ticked"
              value={buffer.id}
              checked={ticked.includes(buffer)}
              aria-label="Tick"
            />
          </td>
          <td style={`padding-left: ${depth * 20}px`}>
            <CommandButton run={["switch-buffer", buffer.id]} class="link">
              {buffer.title}
            </CommandButton>
            {isModified(buffer) && <span class="warning"> modified</span>}
          </td>
          <td class="muted">{buffer.location}</td>
          <td class="tight">
            <CommandButton run={["delete-buffer", buffer.id]} refresh>
              Close
            </CommandButton>
          </td>
        </tr>
      ))}
    </>
  );
}

const request = (operation: string): Record<string, string> => ({
  "hx-post": `/buffers/${operation}`,
  "hx-include": "#buffers",
  "hx-target": "#rows",
});

definePage({
  name: "buffers",
  title: "Buffers",
  modes: ["help-mode"],
  css: ".bar { display: flex; gap: 8px; margin-bottom: 12px } .bar input { flex: 1 }",
  render: () => (
    <div id="buffers">
      <h1>Buffers</h1>
      <div class="bar">
        <input
          type="search"
          name="filter"
          placeholder="Filter"
          hx-trigger="input"
          hx-sync="this:replace"
          {...request("filter")}
        />
        <button type="button" {...request("save")}>
          Save ticked
        </button>
        <button type="button" {...request("close")}>
          Close ticked
        </button>
      </div>
      <table>
        <tbody id="rows">
          <Rows />
        </tbody>
      </table>
    </div>
  ),
  routes: (app) =>
    app.post("/:operation", async (context) => {
      const form = new URLSearchParams(await context.req.text());
      const ticked = listBuffers().filter(({ id }) => form.getAll("ticked").includes(String(id)));
      const operation = context.req.param("operation");
      if (operation === "close" || operation === "save") await applyTo(ticked, operation).catch(reportError);
      return context.html(html(<Rows filter={form.get("filter") ?? ""} ticked={ticked} />));
    }),
});

defineCommand({
  name: "list-buffers",
  doc: "Open a page of the open buffers, to filter them, and to close or save those that you tick.",
  run: () => openPage("buffers"),
});

defineMode({
  name: "buffer-list-mode",
  doc: "The keys of the table of buffers.",
  kind: "prompt-buffer",
  keys: { "cua emacs vi-normal vi-insert": { "C-k": "buffer-list-close", "C-s": "buffer-list-save" } },
});

for (const operation of ["close", "save"] as const) {
  defineCommand({
    name: `buffer-list-${operation}`,
    doc: `${operation === "close" ? "Close" : "Save"} the ticked buffers, or else the highlighted one.`,
    mode: "buffer-list-mode",
    run: async () => {
      const table = currentPrompt() as Prompt;
      await table.ready();
      await applyTo(table.selection.flatMap(({ items }) => items) as Buffer[], operation);
      for (const { marks } of table.sources) marks.clear();
      table.refresh();
    },
  });
}

defineCommand({
  name: "list-buffers",
  doc: "Show a table of the open buffers, to filter them, and to close or save those that you tick.",
  mode: "editor-mode",
  run: async () => {
    const { columns = [], actions = [], ...rest } = bufferSource();
    const source: Source<Buffer> = {
      ...rest,
      multiple: true,
      columns: [...columns, { name: "", text: (buffer) => (isModified(buffer) ? "modified" : ""), width: 0.4 }],
      actions: [...actions, { name: "Save", run: (buffers) => applyTo(buffers, "save") }],
    };
    const label = "Buffers (C-space ticks, C-s saves, C-k closes)";
    const [chosen] = await prompt({ label, sources: [source], modes: ["buffer-list-mode"], history: false });
    if (chosen) showBuffer(chosen);
  },
});
