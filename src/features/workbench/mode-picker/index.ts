import {
  arg,
  type Buffer,
  bufferSource,
  currentBuffer,
  currentPrompt,
  defineArg,
  defineCommand,
  defineSetting,
  type Mode,
  modes,
  prompt,
  reportError,
  type Source,
  UserError,
  webHooks,
  z,
} from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    popupModes: string[];
  }
}

defineSetting({
  name: "popupModes",
  doc: "The modes that a window opened by a page takes over from that page's buffer.",
  schema: z.array(z.string()),
  default: [
    "proxy-mode",
    "blocker-mode",
    "no-script-mode",
    "no-image-mode",
    "no-webgl-mode",
    "no-sound-mode",
    "reduce-bandwidth-mode",
    "user-script-mode",
  ],
});

webHooks.popupOpened.on("take over modes", (buffer, opener) => {
  for (const name of opener.setting("popupModes")) if (opener.hasMode(name)) buffer.enableMode(name).catch(reportError);
  return true;
});

const fits = ({ kind }: Mode, buffer: Buffer): boolean => !kind || buffer.kinds.includes(kind);

/** The modes that suit any of the buffers; first those that are on. */
function modeSource(buffers: readonly Buffer[], offered: (on: boolean) => boolean): Source<Mode> {
  const isOn = ({ name }: Mode): boolean => buffers.some((buffer) => buffer.modes.includes(name));
  return {
    name: "Modes",
    multiple: true,
    items: modes
      .list()
      .filter((mode) => buffers.some((buffer) => fits(mode, buffer) && offered(buffer.modes.includes(mode.name))))
      .sort((a, b) => Number(isOn(b)) - Number(isOn(a)) || a.name.localeCompare(b.name)),
    columns: [
      { name: "Mode", text: ({ name }) => name },
      { name: "What it does", text: ({ doc }) => doc, width: 3, searched: false },
    ],
  };
}

const namesOf = (list: readonly Mode[]): string[] => list.map(({ name }) => name);

/** One mode's name, or a list of them. */
function modeNames(): z.ZodType<string[]> {
  const known = z.string().refine((name) => modes.find(name), { error: ({ input }) => `Unknown mode: ${input}` });
  return z.preprocess((given) => (given === undefined ? given : [given].flat()), z.array(known));
}

/**
 * An argument for a whole set of modes. Its prompt marks those that are on. Return takes the marks; if they were left
 * as they are and something was typed, it flips the highlighted mode.
 */
export function modeChecklistArg(label: string): z.ZodType<string[]> {
  const ask = async (): Promise<string[]> => {
    const buffer = currentBuffer();
    const answer = prompt({ label, sources: [modeSource([buffer], () => true)], history: false });
    const asked = currentPrompt();
    const [state] = asked?.sources ?? [];
    for (const name of buffer.modes) state?.setMark(modes.find(name), true);
    const marked = namesOf(await answer);
    const untouched = marked.length === buffer.modes.length && marked.every((name) => buffer.modes.includes(name));
    const flipped = untouched && asked?.input && (asked.current?.item as Mode | undefined)?.name;
    if (!flipped) return marked;
    return marked.includes(flipped) ? marked.filter((name) => name !== flipped) : [...marked, flipped];
  };
  return defineArg(modeNames(), { type: "modes", label, ask });
}

/** Turns modes on and off together. One that fails is reported, and the rest still change. */
export async function changeModes(buffer: Buffer, on: readonly string[], off: readonly string[]): Promise<void> {
  // A mode that was on gives way to a newcomer of its group, not the other way round.
  const added = on.filter((name) => !buffer.modes.includes(name));
  await Promise.all(
    [...added.map((name) => buffer.enableMode(name)), ...off.map((name) => buffer.disableMode(name))].map((change) =>
      change.catch(reportError),
    ),
  );
}

for (const enabling of [true, false]) {
  const verb = enabling ? "Enable" : "Disable";
  defineCommand({
    name: `${verb.toLowerCase()}-modes`,
    doc: `Choose buffers, then modes to turn ${enabling ? "on" : "off"} in them.`,
    args: { modes: modeNames().optional(), buffers: arg.buffers().optional() },
    async run(given) {
      const buffers = given.buffers ?? (given.modes ? [currentBuffer()] : await askBuffers(`${verb} modes in`));
      const sources = [modeSource(buffers, (on) => on !== enabling)];
      const names = given.modes ?? namesOf(await prompt({ label: verb, sources }));
      for (const mode of names.map((name) => modes.get(name))) {
        const suited = buffers.filter((buffer) => fits(mode, buffer));
        if (enabling && suited.length === 0)
          throw new UserError(`${mode.name} works only in a ${mode.kind?.replace("-", " ")}`);
        await Promise.all(suited.map((buffer) => buffer[enabling ? "enableMode" : "disableMode"](mode.name)));
      }
    },
  });
}

function askBuffers(label: string): Promise<Buffer[]> {
  return prompt({ label, sources: [{ ...bufferSource(), multiple: true }] });
}

defineCommand({
  name: "toggle-modes",
  doc: "Mark the modes that this buffer is to have; the others are turned off.",
  args: { modes: modeChecklistArg("Modes") },
  run({ modes: wanted }) {
    const buffer = currentBuffer();
    return changeModes(
      buffer,
      wanted,
      buffer.modes.filter((name) => !wanted.includes(name)),
    );
  },
});
