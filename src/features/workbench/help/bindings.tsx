import {
  activeBindings,
  bindingName,
  currentBuffer,
  defineCommand,
  definePage,
  findBuffer,
  findMethod,
  Keys,
  openPage,
} from "keel/core";

definePage({
  name: "bindings",
  title: "Keys",
  modes: ["help-mode"],
  css: "table { table-layout: fixed } td:nth-child(-n + 2) { width: 27% }",
  render: ({ req, env }) => {
    const buffer = findBuffer(Number(req.query("buffer"))) ?? env.buffer;
    return (
      <>
        <h1>Keys in {buffer.title}</h1>
        <p class="muted">
          The keymaps in the order in which they are asked. Keys that an earlier one hides are left out.
        </p>
        {[...Map.groupBy(activeBindings(buffer), ({ keymap }) => keymap.name)].map(([keymap, bound]) => (
          <>
            <h2>{keymap}</h2>
            <table>
              {[...Map.groupBy(bound, ({ binding }) => bindingName(binding))].map(([name, keys]) => (
                <tr>
                  <td>
                    <Keys sequences={keys.map(({ sequence }) => sequence)} />
                  </td>
                  <td>{name}</td>
                  <td class="muted">{findMethod(name.split(" ")[0] ?? "", [buffer])?.doc}</td>
                </tr>
              ))}
            </table>
          </>
        ))}
      </>
    );
  },
});

defineCommand({
  name: "describe-bindings",
  doc: "Open a table of the keys that work in this buffer, keymap by keymap.",
  run: () => openPage("bindings", { buffer: currentBuffer().id }),
});
