import {
  CommandButton,
  errorMessage,
  listMessages,
  type Markup,
  type Message,
  type SourceLocation,
  stackLocations,
  UserError,
} from "keel/core";
import { Excerpt, SourceLink } from "./parts";
import { systemInformation } from "./system-information";

const faults = (): Message[] =>
  listMessages().filter(({ level, error }) => level === "error" && !(error instanceof UserError));

function framesOf(error: unknown): { name: string; at: SourceLocation }[] {
  if (error instanceof BuildMessage || error instanceof ResolveMessage)
    return error.position ? [{ name: "while loading", at: error.position }] : [];
  if (error instanceof AggregateError) return framesOf(error.errors[0]);
  const lines = error instanceof Error ? (error.stack?.split("\n") ?? []) : [];
  return lines.flatMap((line) => stackLocations(line).map((at) => ({ name: /at (.*?) \(/.exec(line)?.[1] ?? "", at })));
}

function Stack({ error, depth = 0 }: { error: unknown; depth?: number }): Markup {
  const frames = framesOf(error);
  return (
    <>
      {frames.length === 0 && <p class="muted">It has no stack.</p>}
      {frames.map(({ name, at }, index) => (
        <section class="frame">
          <code>{name}</code> <SourceLink at={at} />
          {index < 3 && <Excerpt at={at} before={2} after={2} />}
        </section>
      ))}
      {error instanceof Error && error.cause !== undefined && depth < 5 && (
        <>
          <h3>Caused by: {errorMessage(error.cause)}</h3>
          <Stack error={error.cause} depth={depth + 1} />
        </>
      )}
    </>
  );
}

export function debuggerPage(): Markup {
  const [last, ...earlier] = faults().slice(-10).reverse();
  if (!last) return <h1>Nothing has failed</h1>;
  return (
    <>
      <h1 class="error">{errorMessage(last.error)}</h1>
      <p class="actions">
        <CommandButton run={["delete-current-buffer"]}>Close</CommandButton>
        <CommandButton run={["report-bug"]}>Report</CommandButton>
        <CommandButton run={["toggle-debug-on-error"]}>Toggle debugging</CommandButton>
      </p>
      <Stack error={last.error} />
      {earlier.length > 0 && <h2>Earlier faults</h2>}
      {earlier.map(({ error, time }) => (
        <details>
          <summary>
            <span class="muted">{time.toTimeString().slice(0, 8)}</span> {errorMessage(error)}
          </summary>
          <Stack error={error} />
        </details>
      ))}
    </>
  );
}

export async function bugReport(): Promise<string> {
  const error = faults().at(-1)?.error;
  const fenced = (text: string): string => `\`\`\`\n${text}\n\`\`\``;
  return [
    "## What I did\n\n## What happened\n\n## What I expected\n\n## Whether it happens with --failsafe",
    ...(error instanceof Error ? [`## The last fault\n\n${fenced(String(error.stack).slice(0, 2000))}`] : []),
    `## System\n\n${fenced(await systemInformation())}\n`,
  ].join("\n\n");
}

function copied(title: string, advice: string, text: string): Markup {
  return (
    <>
      <h1>{title}</h1>
      <p class="muted">{advice}</p>
      <pre>{text}</pre>
    </>
  );
}

export async function systemPage(): Promise<Markup> {
  return copied("System information", "show-system-information copies this.", await systemInformation());
}

export async function reportPage(): Promise<Markup> {
  const advice = "report-bug copies this: paste it, fill it in, and send it to whoever you got Keel from.";
  return copied("Bug report", `${advice} The bugReportUrl setting can name a tracker.`, await bugReport());
}
