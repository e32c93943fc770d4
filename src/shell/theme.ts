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

/** Each is so many percent of a colour, and the rest background. */
const shades = {
  surface: ["text", 5],
  border: ["text", 16],
  muted: ["text", 66],
  selection: ["accent", 18],
} as const;

type Shade = keyof typeof shades;

/** Colours that are left out come from the built-in theme that `base` names, or else that suits the background. */
export type Theme = { base?: "light" | "dark" } & { [Name in Color | Shade]?: string };

declare module "../core/settings" {
  interface FeatureSettings {
    theme: "system" | "light" | "dark" | Theme;
    font: string;
    monospaceFont: string;
    interfaceCss: string;
  }
}

const cssValue = z.string().regex(/^[^;{}<>]+$/, "Not a CSS value");
const color = cssValue.refine((value) => value.includes("(") || Bun.color(value, "css"), "Not a colour");

defineSetting({
  name: "theme",
  doc: "The colours of the window, internal pages and text: system, light, dark, or a few colours of your own.",
  schema: z.union([
    z.enum(["system", "light", "dark"]),
    z.strictObject({
      base: z.enum(["light", "dark"]).optional(),
      ...Object.fromEntries(Object.keys({ ...palette, ...shades }).map((name) => [name, color.optional()])),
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

defineSetting({
  name: "interfaceCss",
  doc: "CSS rules that override those of the window and of internal pages.",
  schema: z.string().refine((css) => !/<\/style/i.test(css), "Not CSS"),
  default: "",
});

function baseFor(background = "white"): Theme["base"] {
  const { r = 255, g = 255, b = 255 } = Bun.color(background, "{rgb}") ?? {};
  return 0.3 * r + 0.59 * g + 0.11 * b < 128 ? "dark" : "light";
}

/** The theme as CSS variables, with the few rules that the shell and internal pages share. */
export function themeCss(): string {
  const chosen = setting("theme");
  const theme: Theme =
    typeof chosen === "string"
      ? { base: chosen === "system" ? undefined : chosen }
      : { base: baseFor(chosen.background), ...chosen };
  const colors = Object.entries(palette).map(
    ([name, [light, dark]]) => `--${name}: ${theme[name as Color] ?? `light-dark(${light}, ${dark})`};`,
  );
  const mixed = Object.entries(shades).map(
    ([name, [from, percent]]) =>
      `--${name}: ${theme[name as Shade] ?? `color-mix(in srgb, var(--${from}) ${percent}%, var(--background))`};`,
  );
  // The user's rules are nested under a selector that outweighs any of Keel's, wherever those stand.
  return `:root { color-scheme: ${theme.base ?? "light dark"}; ${colors.join(" ")}
    ${mixed.join(" ")} --font: ${setting("font")}; --monospace: ${setting("monospaceFont")}; }
  kbd { padding: 0 5px; border: 1px solid var(--border); border-radius: 4px; background: var(--surface);
    color: var(--text); font: 0.9em var(--monospace); white-space: nowrap; }
  kbd + kbd { margin-left: 5px; }
  :root:not(#a#b#c) { ${setting("interfaceCss")} }`;
}
