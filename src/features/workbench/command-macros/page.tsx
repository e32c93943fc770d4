import { CommandButton, listCommands, type Markup } from "keel/core";
import { findMacro } from "./store";

export function MacroEditor(name: string): Markup {
  const { steps } = findMacro(name);
  const commands = new Map(listCommands().map((command) => [command.name, command]));
  const takesArguments = (command: string): boolean =>
    !!commands.get(command)?.methods.some(({ args }) => Object.keys(args ?? {}).length > 0);
  return (
    <>
      <h1>{name}</h1>
      <p class="muted">
        This macro is a command, which runs these steps in turn. Each change is saved at once. An argument that you
        leave empty is asked for when the macro runs.
      </p>
      <table>
        {steps.map(({ command, args }, index) => (
          <tr>
            <td class="tight muted">{index + 1}</td>
            <td>
              <code>{command}</code>
              {Object.entries(args).map(([key, value]) => (
                <span class="argument">
                  <span class="muted">{key}</span> {typeof value === "string" ? value : JSON.stringify(value)}
                </span>
              ))}
              <div class={commands.has(command) ? "muted" : "error"}>
                {commands.get(command)?.doc ?? "No such command"}
              </div>
            </td>
            <td class="tight buttons">
              {takesArguments(command) && (
                <CommandButton run={["set-macro-step-arguments", index + 1]}>Arguments</CommandButton>
              )}
              <CommandButton run={["move-macro-step", index + 1, Math.max(1, index)]}>Up</CommandButton>
              <CommandButton run={["move-macro-step", index + 1, Math.min(steps.length, index + 2)]}>
                Down
              </CommandButton>
              <CommandButton run={["remove-macro-step", index + 1]}>Remove</CommandButton>
            </td>
          </tr>
        ))}
      </table>
      <p>
        <CommandButton run={["add-macro-step"]}>Add a command</CommandButton>
      </p>
    </>
  );
}
