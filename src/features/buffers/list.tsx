import { bufferTree, CommandButton, defineCommand, definePage, isTextBuffer, openPage } from "keel";

definePage({
  name: "buffers",
  title: "Buffers",
  modes: ["help-mode"],
  render: () => (
    <>
      <h1>Buffers</h1>
      <table>
        {bufferTree().map(({ buffer, depth }) => (
          <tr>
            <td style={`padding-left: ${depth * 20}px`}>
              <CommandButton run={["switch-buffer", buffer.id]} class="link">
                {buffer.title}
              </CommandButton>
              {isTextBuffer(buffer) && buffer.modified && <span class="warning"> modified</span>}
            </td>
            <td class="muted">{buffer.location}</td>
            <td class="tight">
              <CommandButton run={["delete-buffer", buffer.id]} refresh>
                Close
              </CommandButton>
            </td>
          </tr>
        ))}
      </table>
    </>
  ),
});

defineCommand({
  name: "list-buffers",
  doc: "Open a page of the open buffers, each under the one that it was opened from.",
  run: () => openPage("buffers"),
});
