import { basename } from "node:path";
import { abbreviatePath, CommandButton, type Markup } from "keel/core";
import { type Download, downloads, runningDownloads } from "./state";

function size(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(bytes || 1) / 3));
  return power === 0 ? `${bytes} B` : `${(bytes / 1000 ** power).toFixed(1)} ${"kMGT"[power - 1]}B`;
}

function Progress({ download: { state, received, total, problem } }: { download: Download }): Markup {
  if (state === "done") return <span class="muted">{size(received)}</span>;
  if (state !== "running") return <span class={state === "failed" ? "error" : "muted"}>{problem ?? state}</span>;
  return (
    <>
      <progress max={total || 1} value={total ? received : undefined} /> {size(received)}
      {total > 0 && ` of ${size(total)}`}
    </>
  );
}

function Row({ download }: { download: Download }): Markup {
  const { id, path, url, state } = download;
  return (
    <tr id={`download-${id}`}>
      <td>
        <span title={abbreviatePath(path)}>{basename(path)}</span>
        <div class="muted">{url.slice(0, 120)}</div>
      </td>
      <td class="progress">
        <Progress download={download} />
      </td>
      <td class="tight">
        {state === "done" && <CommandButton run={["download-open-file", path]}>Open</CommandButton>}
        {state === "running" && (
          <CommandButton run={["cancel-download", id]} refresh>
            Cancel
          </CommandButton>
        )}
      </td>
    </tr>
  );
}

/** With `nosave` it also lists what nosave buffers downloaded. */
export function renderDownloads(nosave: boolean): Markup {
  const shown = downloads.filter(({ buffer, state }) => nosave || !buffer?.nosave || state === "running");
  return (
    <>
      <h1>Downloads</h1>
      {shown.length === 0 && <p class="muted">Nothing has been downloaded since Keel started.</p>}
      <table>
        {shown.map((download) => (
          <Row download={download} />
        ))}
      </table>
      {runningDownloads().length > 0 && (
        <div hx-get="/downloads" hx-trigger="every 500ms" hx-target="main" hx-swap="innerMorph" />
      )}
    </>
  );
}
