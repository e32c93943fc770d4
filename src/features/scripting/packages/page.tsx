import { abbreviatePath, CommandButton, type Markup } from "keel/core";
import { list, shortPin } from "./manage";
import { extensionFolders } from "./paths";
import { describeSource } from "./source";

export function PackagesPage(): Markup {
  const packages = list();
  return (
    <>
      <h1>Packages</h1>
      <p>
        <CommandButton run={["package-install"]} refresh>
          Install…
        </CommandButton>{" "}
        <CommandButton run={["package-update"]} refresh>
          Update all
        </CommandButton>{" "}
        <CommandButton run={["package-purge"]} refresh>
          Purge
        </CommandButton>
      </p>
      {packages.length === 0 && (
        <p class="muted">
          None yet. Install one, declare one with <code>usePackage</code> in the config, or put one in{" "}
          <code>{abbreviatePath(extensionFolders()[0] ?? "")}</code>.
        </p>
      )}
      <table>
        {packages.map(({ name, origin, source, pin, problem }) => (
          <tr>
            <td>
              {name}
              <div class="muted">{abbreviatePath(describeSource(source))}</div>
              {problem && <div class="error">{problem}</div>}
            </td>
            <td class="tight">{pin && <code>{shortPin(pin)}</code>}</td>
            <td class="tight muted">{origin}</td>
            <td class="tight">
              <CommandButton run={["package-update", name]} refresh>
                Update
              </CommandButton>{" "}
              <CommandButton run={["package-remove", name]} refresh>
                Remove
              </CommandButton>
            </td>
          </tr>
        ))}
      </table>
    </>
  );
}
