import { arg } from "./arg";
import type { Buffer } from "./buffer";
import { defineCommand } from "./command";
import { Hook } from "./hook";
import { defineKeys } from "./keyscheme";
import { echo } from "./message";
import { fits, type Mode, type ModeSpec, modes } from "./mode";
import { currentBuffer, inputBuffer } from "./window";

/** Defines a mode, and a command of the same name that toggles it in the current buffer. */
export function defineMode<B extends Buffer = Buffer>(spec: ModeSpec<B>): Mode {
  const { name } = spec;
  const earlier = modes.find(name);
  const mode: Mode = {
    ...(spec as ModeSpec),
    group: spec.major ? "major" : spec.group,
    enabled: earlier?.enabled ?? new Hook(`${name} was turned on in a buffer.`),
    disabled: earlier?.disabled ?? new Hook(`${name} was turned off in a buffer.`),
  };
  modes.add(mode);
  if (spec.keys) defineKeys(name, spec.keys);
  defineCommand({
    name,
    doc: spec.doc,
    args: { on: arg.boolean("Turn on").optional() },
    available: (buffer) => fits(mode, buffer),
    run: async ({ on }, { interactive }) => {
      const buffer = spec.kind === "prompt-buffer" || spec.keyscheme ? inputBuffer() : currentBuffer();
      const enabling = on ?? (spec.major || !buffer.modes.includes(name));
      await (enabling ? buffer.enableMode(name) : buffer.disableMode(name));
      if (interactive && !spec.keyscheme) echo(`${name} is ${buffer.modes.includes(name) ? "on" : "off"}`);
    },
  });
  return mode;
}
