// Small pieces of markup for the window and for internal pages.

import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";

export type Markup = JSX.Element;

/** A command's name followed by its arguments. */
export type Call = readonly [command: string, ...args: unknown[]];

/** The attributes that make an element of the window run a command when it is clicked. */
export function onClick(call: Call, middle?: Call): Record<string, string | undefined> {
  return { "data-run": JSON.stringify(call), "data-middle-run": middle && JSON.stringify(middle) };
}

export function Keys({ sequences }: { sequences: readonly string[] }): Markup {
  return (
    <>
      {sequences.map((sequence) => (
        <kbd>{sequence}</kbd>
      ))}
    </>
  );
}

export function html(markup: Child): string {
  return markup ? String(<>{markup}</>) : "";
}
