import { defineCommand, definePage, listMessages, openPage } from "keel/core";

definePage({
  name: "messages",
  title: "Messages",
  modes: ["help-mode"],
  css: "td + td { white-space: pre-wrap }",
  render: () => (
    <>
      <h1>Messages</h1>
      {listMessages().length === 0 && <p class="muted">Nothing has been said yet.</p>}
      <table>
        {listMessages()
          .toReversed()
          .map(({ time, level, text }) => (
            <tr>
              <td class="tight muted">{time.toTimeString().slice(0, 8)}</td>
              <td class={level}>{text}</td>
            </tr>
          ))}
      </table>
    </>
  ),
});

defineCommand({
  name: "list-messages",
  doc: "Open the log of what the message area has shown, the latest first.",
  run: () => openPage("messages"),
});
