import { existsSync } from "node:fs";
import type { Child } from "hono/jsx";
import {
  abbreviatePath,
  CommandButton,
  isInside,
  keelRoot,
  type Markup,
  pageHref,
  readFileText,
  type SourceLocation,
} from "keel/core";
import type { Kind } from "./topics";

export const topicHref = (kind: Kind, name: string): string => pageHref("describe", { kind, name });

export function TopicLink({ kind, name }: { kind: Kind; name: string }): Markup {
  return <a href={topicHref(kind, name)}>{name}</a>;
}

export function Title({ kind, name, doc }: { kind: string; name: string; doc: Child }): Markup {
  return (
    <>
      <p class="kind">{kind}</p>
      <h1>{name}</h1>
      {doc && <p>{doc}</p>}
    </>
  );
}

/** A heading over a table; nothing if there are no rows. */
export function Section({ title, rows }: { title: string; rows: readonly Child[][] }): Markup {
  if (rows.length === 0) return <></>;
  return (
    <>
      <h2>{title}</h2>
      <table class="facts">
        {rows.map((cells) => (
          <tr>
            {cells.map((cell) => (
              <td>{cell}</td>
            ))}
          </tr>
        ))}
      </table>
    </>
  );
}

export const shortPath = (file: string): string =>
  isInside(file, keelRoot) ? file.slice(keelRoot.length + 1) : abbreviatePath(file);

/** The feature or the part of the core that a file belongs to; a user's file stands for itself. */
export function areaOf(file = "evaluated code"): string {
  const path = shortPath(file);
  const part = /^(?:src\/(?:features\/[^/]+\/)?|schemes\/)([^/]+)\//.exec(path)?.[1]?.replace(/^shell$/, "window");
  return part ? part.charAt(0).toUpperCase() + part.slice(1).replaceAll("-", " ") : path;
}

type Place = Pick<SourceLocation, "file" | "line">;

/** Opens the place in the editor. */
export function SourceLink({ at }: { at: Place | undefined }): Markup {
  if (!at) return <span class="muted">evaluated code</span>;
  return (
    <CommandButton run={["find-source", at.file, at.line]} class="link">
      {`${shortPath(at.file)}:${at.line}`}
    </CommandButton>
  );
}

export function Excerpt({ at, before, after }: { at: Place; before: number; after: number }): Markup {
  if (!existsSync(at.file)) return <></>;
  const first = Math.max(1, at.line - before);
  const lines = readFileText(at.file).split("\n");
  return (
    <pre class="excerpt">
      {lines.slice(first - 1, at.line + after).map((text, index) => (
        <span class={first + index === at.line ? "here" : undefined} data-line={first + index}>
          {text.slice(0, 300)}
        </span>
      ))}
    </pre>
  );
}

/** A value as code, cut short if it is long. */
export function showValue(value: unknown, { compact = false, limit = 4000 } = {}): string {
  const text = Bun.inspect(value, { depth: 3, compact });
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}
