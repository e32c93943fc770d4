import { z } from "zod";
import { defineSetting, setting } from "../core/settings";

/** Each colour for a light and for a dark background. They become CSS variables of the same names. */
const palette = {
  background: ["#fcfcfb", "#171a1f"],
  text: ["#20252c", "#d9dee6"],
  accent: ["#0b6a8f", "#62b8de"],
  highlight: ["#ffd75e", "#e3b341"],
  success: ["#1c7a3f", "#6cc589"],
  warning: ["#96600a", "#e3b341"],
  error: ["#c0302b", "#f58a82"],
  keyword: ["#8a3ab0", "#cf9bf0"],
  string: ["#1c7a3f", "#9bd08a"],
  number: ["#b04a0c", "#f0a56e"],
  type: ["#0a7570", "#63cfc4"],
  function: ["#1d56b8", "#85b1f7"],
} as const;

export type Color = keyof typeof palette;

/** Colours that are left out come from the built-in theme that `base` names. */
export type Theme = { base?: "light" | "dark" } & { [Name in Color]?: string };

declare module "keel" {
  interface Settings {
    theme: "system" | "light" | "dark" | Theme;
    font: string;
    monospaceFont: string;
  }
}

const cssValue = z.string().regex(/^[^;{}<>]+$/, "Not a CSS value");

defineSetting({
  name: "theme",
  doc: "The colours of the window, internal pages and text: system, light, dark, or a few colours of your own.",
  schema: z.union([
    z.enum(["system", "light", "dark"]),
    z.strictObject({
      base: z.enum(["light", "dark"]).optional(),
      ...Object.fromEntries(Object.keys(palette).map((name) => [name, cssValue.optional()])),
    }),
  ]),
  default: "system",
});

defineSetting({
  name: "font",
  doc: "The CSS font family of the window and internal pages.",
  schema: cssValue,
  default: 'Inter, system-ui, "Noto Sans", sans-serif',
});

defineSetting({
  name: "monospaceFont",
  doc: "The CSS font family of text buffers, keys and code.",
  schema: cssValue,
  default: '"JetBrains Mono", "DejaVu Sans Mono", Menlo, monospace',
});

const mix = (color: Color, percent: number): string =>
  `color-mix(in srgb, var(--${color}) ${percent}%, var(--background))`;

/** The theme as CSS variables, with the few rules that the shell and internal pages share. */
export function themeCss(): string {
  const chosen = setting("theme");
  const theme: Theme =
    typeof chosen === "string" ? { base: chosen === "system" ? undefined : chosen } : { base: "light", ...chosen };
  const colors = Object.entries(palette).map(
    ([name, [light, dark]]) => `--${name}: ${theme[name as Color] ?? `light-dark(${light}, ${dark})`};`,
  );
  return `:root { color-scheme: ${theme.base ?? "light dark"}; ${colors.join(" ")}
    --surface: ${mix("text", 5)}; --border: ${mix("text", 16)}; --muted: ${mix("text", 66)};
    --selection: ${mix("accent", 18)}; --font: ${setting("font")}; --monospace: ${setting("monospaceFont")}; }
  kbd { padding: 0 5px; border: 1px solid var(--border); border-radius: 4px; background: var(--surface);
    color: var(--text); font: 0.9em var(--monospace); white-space: nowrap; }
  kbd + kbd { margin-left: 5px; }`;
}
