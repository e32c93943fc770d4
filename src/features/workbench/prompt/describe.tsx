import { activeBindings, bindingName, definePage, Keys, type Markup, openPage } from "keel/core";
import { promptCommand } from "./define";

let description: Markup = <p>Run describe-prompt-buffer in a prompt to see it described here.</p>;

definePage({ name: "prompt", title: "Prompt", modes: ["help-mode"], render: () => description });

promptCommand("describe-prompt-buffer", "Open a page about this prompt: its sources, modes and keys.", (prompt) => {
  const names = (list: readonly { name: string }[] = []): string => list.map(({ name }) => name).join(", ") || "none";
  description = (
    <>
      <h1>Prompt: {prompt.title}</h1>
      <p class="muted">Modes: {prompt.modes.join(", ")}</p>
      <table>
        <tr>
          <th>Source</th>
          <th>Columns</th>
          <th>Marks</th>
          <th>Other actions</th>
          <th>Previews</th>
        </tr>
        {prompt.sources.map(({ source, columns }) => (
          <tr>
            <td>{source.name}</td>
            <td>{names(columns)}</td>
            <td>{source.multiple ? "yes" : "no"}</td>
            <td>{names(source.actions)}</td>
            <td>{names(source.previews)}</td>
          </tr>
        ))}
      </table>
      <h2>Keys</h2>
      <table>
        {[...Map.groupBy(activeBindings(prompt), ({ binding }) => bindingName(binding))].map(([name, bound]) => (
          <tr>
            <td>{name}</td>
            <td>
              <Keys sequences={bound.map(({ sequence }) => sequence)} />
            </td>
          </tr>
        ))}
      </table>
    </>
  );
  return openPage("prompt");
});
