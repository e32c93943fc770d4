import { CommandButton, definePage, Keys, keysByCommand } from "keel/core";

const firstKeys: [command: string, lesson: string][] = [
  ["set-url", "Go to an address, or search"],
  ["follow-hint", "Follow a link by typing its label"],
  ["history-backwards", "Go back"],
  ["make-buffer-focus", "Open a new buffer"],
  ["switch-buffer", "Switch to another buffer"],
  ["delete-current-buffer", "Close this buffer"],
  ["open-file", "Open a file"],
  ["split-pane-right", "Split the window"],
  ["execute-command", "Run any command by name"],
  ["describe-bindings", "See every key"],
];

definePage({
  name: "start",
  title: "Start",
  css: `main { max-width: 560px; padding-block: clamp(12px, 30vh - 150px, 120px) 0 }
    h1 { margin: 0; color: var(--accent); font-size: 34px }
    h1 + p { margin: 0 0 2.5vh }
    td { padding: clamp(3px, 2vh - 6px, 7px) 0 }
    td.tight { padding-right: 22px; text-align: right }
    button.link { color: inherit }
    table + p { margin-top: 2.5vh; font-size: 13px }`,
  render: ({ env: { buffer } }) => {
    const keys = keysByCommand(buffer);
    return (
      <>
        <h1>Keel</h1>
        <p class="muted">Browser, editor and Git, by keyboard. Ten keys to begin with:</p>
        <table>
          {firstKeys.map(([command, lesson]) => (
            <tr>
              <td class="tight">
                <Keys sequences={keys.get(command)?.slice(0, 1) ?? []} />
              </td>
              <td>
                <CommandButton run={[command]} class="link">
                  {lesson}
                </CommandButton>
              </td>
            </tr>
          ))}
        </table>
        <p class="muted">
          <kbd>C-</kbd> is Control and <kbd>M-</kbd> is Alt; keys with a space between them are pressed in turn. These
          are the <b>{buffer.keyscheme.replace("-normal", "")}</b> keys; the <code>keyscheme</code> setting takes cua,
          emacs or vi.
        </p>
      </>
    );
  },
});
