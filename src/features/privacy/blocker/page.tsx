import { CommandButton, type Markup } from "keel/core";
import type { ListReport } from "./compile";
import type { Filters } from "./lists";

function Problems({ name, problems, skipped }: ListReport): Markup {
  return (
    <details>
      <summary>
        {name} <span class="muted">({skipped})</span>
      </summary>
      <pre>{problems.map(({ line, text }) => `${String(line).padStart(7)}  ${text}`).join("\n")}</pre>
    </details>
  );
}

export function FilterLists(filters: readonly Filters[]): Markup {
  const reports = filters.flatMap(({ reports }) => reports);
  const faulty = reports.filter(({ skipped }) => skipped > 0);
  return (
    <>
      <h1>Filter lists</h1>
      {reports.length === 0 ? (
        <p class="muted">No list is in use. They are read once a buffer has blocker-mode.</p>
      ) : (
        <table>
          <tr>
            <th>List</th>
            <th class="tight">Filters</th>
            <th class="tight">Skipped</th>
          </tr>
          {reports.map(({ name, filters, skipped }) => (
            <tr>
              <td>{name}</td>
              <td class="tight">{filters.toLocaleString("en")}</td>
              <td class={skipped ? "tight warning" : "tight muted"}>{skipped.toLocaleString("en")}</td>
            </tr>
          ))}
        </table>
      )}
      <p>
        <CommandButton run={["update-blocker-lists"]} refresh>
          Update now
        </CommandButton>
      </p>
      {faulty.length > 0 && <h2>Lines that were skipped</h2>}
      {faulty.map(Problems)}
    </>
  );
}
