import type { Child } from "hono/jsx";
import { z } from "zod";
import type { Buffer } from "../../core/buffer";
import { describeError } from "../../core/errors";
import type { Undo } from "../../core/owner";
import { redraw } from "../../core/redraw";
import { Registry } from "../../core/registry";
import { defineSetting, setting } from "../../core/settings";
import type { Window } from "../../core/window";
import type { Markup } from "./parts";

export interface StatusSection {
  readonly name: string;
  /** Sections stand from left to right by this number. */
  readonly order: number;
  /** Rules for the section, which has the class `status-NAME`. */
  readonly css?: string;
  /** Text is shown as text. Call `redraw` when what it shows changes by itself. */
  render(buffer: Buffer, window: Window): Child;
}

declare module "../../core/settings" {
  interface FeatureSettings {
    hiddenStatusSections: string[];
  }
}

defineSetting({
  name: "hiddenStatusSections",
  doc: "The names of status buffer sections to leave out.",
  schema: z.array(z.string()),
  default: [],
});

export const statusSections = new Registry<StatusSection>("status section");

/** Adds a section to the status buffer, or replaces the one of the same name. */
export function defineStatusSection(section: StatusSection): Undo {
  redraw();
  return statusSections.add(section);
}

function renderSection({ name, render }: StatusSection, window: Window): Child {
  try {
    return render(window.buffer, window);
  } catch (error) {
    return (
      <span style="color: var(--error)" title={describeError(error)}>
        {name} failed
      </span>
    );
  }
}

export function Status({ window }: { window: Window }): Markup {
  const hidden = setting("hiddenStatusSections");
  const sections = statusSections.list().filter(({ name }) => !hidden.includes(name));
  return (
    <>
      {sections
        .sort((a, b) => a.order - b.order)
        .map((section) => (
          <div class={`status-${section.name}`}>{renderSection(section, window)}</div>
        ))}
    </>
  );
}
