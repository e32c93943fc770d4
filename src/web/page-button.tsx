import type { Child } from "hono/jsx";
import { asActivity } from "../core/activity";
import { UserError } from "../core/errors";
import { reportError } from "../core/message";
import type { Markup } from "../shell/views/parts";
import type { WebBuffer } from "./buffer";

/** Gets the buffer that shows the page, and the fields of the form that the button is in. */
export type ButtonHandler = (click: { buffer: WebBuffer; fields: Record<string, string> }) => unknown;

/** Pages do not say when they are gone, so the oldest buttons are forgotten. */
const remembered = 10_000;
const handlers = new Map<string, ButtonHandler>();

/** A button of an internal page that calls a function in Bun. The page is rendered again afterwards. */
export function Button(props: { onClick: ButtonHandler; class?: string; title?: string; children?: Child }): Markup {
  const id = crypto.randomUUID();
  handlers.set(id, props.onClick);
  if (handlers.size > remembered) handlers.delete(handlers.keys().next().value ?? "");
  return (
    <button
      type="submit"
      class={props.class}
      title={props.title}
      hx-post={`/-/click?button=${id}`}
      hx-target="main"
      hx-swap="innerMorph"
    >
      {props.children}
    </button>
  );
}

/** Runs a `Button`'s function. A failure goes to the message area. */
export async function clickButton(id: string, ...click: Parameters<ButtonHandler>): Promise<void> {
  await asActivity(() => {
    const handler = handlers.get(id);
    if (!handler) throw new UserError("This page was out of date; press the button again");
    return handler(...click);
  }).catch(reportError);
}
