import {
  configure,
  currentWebBuffer,
  defineCommand,
  defineMode,
  definePageModule,
  defineSetting,
  holdKeys,
  ignore,
  promptOne,
  UserError,
  z,
} from "keel";
import { makeLabels } from "./labels";
import type { HintsPage } from "./protocol";

declare module "keel" {
  interface Settings {
    hintAlphabet: string;
  }
}

defineSetting({
  name: "hintAlphabet",
  doc: "The letters that hint labels are made of, the easiest first.",
  schema: z
    .string()
    .refine(
      (letters) => letters.length > 1 && new Set(letters).size === [...letters].length,
      "Needs two or more letters, each once",
    ),
  default: "asdfghjkl",
});

const page = definePageModule<HintsPage>(new URL("./hints.page.ts", import.meta.url));

defineMode({
  name: "hint-mode",
  doc: "Follow links by typing their labels.",
  kind: "web-buffer",
  label: false,
  keys: { cua: { "C-j": "follow-hint" }, emacs: { "M-g M-g": "follow-hint" }, "vi-normal": { f: "follow-hint" } },
});

configure("web-buffer", { defaultModes: (modes) => [...modes, "hint-mode"] });

defineCommand({
  name: "follow-hint",
  doc: "Label what can be clicked, and click the one whose label is typed.",
  mode: "hint-mode",
  run: async () => {
    const buffer = currentWebBuffer();
    const { frame } = await buffer.focusedDocument();
    const hints = page.in(frame.top ?? (await buffer.focusedDocument()));
    const labels = makeLabels(await holdKeys(hints.collect()), buffer.setting("hintAlphabet"));
    if (labels.length === 0) throw new UserError("Nothing here can be clicked");
    const index = await promptOne<number>({
      label: "Follow",
      sources: [],
      history: false,
      onOpen: () => void hints.show(labels, "").catch(ignore),
      onInput: (typed, prompt) =>
        labels.includes(typed) ? prompt.resolve([labels.indexOf(typed)]) : void hints.show(labels, typed).catch(ignore),
    }).catch(async (error) => {
      await hints.finish().catch(ignore);
      throw error;
    });
    const place = await hints.finish(index);
    await frame.shell.sync();
    for (const type of ["mousePressed", "mouseReleased"] as const) {
      if (place) await frame.cdp.send("Input.dispatchMouseEvent", { type, ...place, button: "left", clickCount: 1 });
    }
  },
});
