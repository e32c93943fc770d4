import type { Content, TextBuffer } from "./buffer";
import type { TextProperties } from "./properties";

const icons = {
  right: "▸",
  down: "▾",
  left: "◂",
  up: "▴",
  check: "✓",
  cross: "✕",
  plus: "+",
  dot: "●",
  star: "★",
  reload: "↻",
  warning: "⚠",
  edit: "✎",
} as const;

export interface ButtonOptions extends TextProperties {
  readonly icon?: keyof typeof icons;
}

/** Text that runs `action` on a click or Return, for `setContent`, `append` and `insertContent`. */
export function textButton(
  label: string,
  action: (buffer: TextBuffer) => unknown,
  { icon, face = "accent", ...properties }: ButtonOptions = {},
): Content {
  const text = [icon && icons[icon], label].filter(Boolean).join(" ");
  return { text, properties: { ...properties, face: `button ${face}`, button: action } };
}
