import {
  configure,
  currentBuffer,
  currentWebBuffer,
  defineArg,
  defineCommand,
  defineMode,
  definePageModule,
  defineSetting,
  echo,
  ignore,
  isWebBuffer,
  promptOne,
  UserError,
  z,
} from "keel/core";
import type { FormsPage } from "./protocol";

export interface Autofill {
  readonly name: string;
  /** The text, or a function that gives it when it is needed. */
  readonly fill: string | (() => string | Promise<string>);
}

declare module "keel/core" {
  interface FeatureSettings {
    autofills: Autofill[];
  }
}

defineSetting({
  name: "autofills",
  doc: "The snippets that autofill offers, each { name, fill }, where fill is text or a function that gives text.",
  schema: z.array(
    z.object({
      name: z.string(),
      fill: z.union([z.string(), z.custom<() => string>((value) => typeof value === "function")]),
    }),
  ),
  default: [{ name: "Today's date", fill: () => new Date().toLocaleDateString("sv") }],
});

const forms = definePageModule<FormsPage>(new URL("./forms.page.ts", import.meta.url));

defineMode({
  name: "autofill-mode",
  doc: "The key that types a stored snippet into a field.",
  kind: "web-buffer",
  label: false,
  keys: { "cua emacs vi-normal vi-insert": { "C-i": "autofill" } },
});

configure("web-buffer", { defaultModes: (modes) => [...modes, "autofill-mode"] });

async function askSnippet(): Promise<string> {
  const columns = [
    { name: "Name", text: ({ name }: Autofill) => name },
    { name: "Text", text: ({ fill }: Autofill) => (typeof fill === "string" ? fill : "(computed)"), width: 3 },
  ];
  const sources = [{ name: "Snippets", items: currentBuffer().setting("autofills"), columns }];
  return (await promptOne({ label: "Autofill", sources, history: false })).name;
}

defineCommand({
  name: "autofill",
  doc: "Choose one of your snippets, and type it into the field that has focus.",
  mode: "autofill-mode",
  args: { name: defineArg(z.string(), { type: "choice", label: "Snippet", ask: askSnippet }) },
  async run({ name }) {
    const buffer = currentWebBuffer();
    const { fill } = buffer.setting("autofills").find((snippet) => snippet.name === name) ?? {};
    if (fill === undefined) throw new UserError(`The setting autofills has nothing named ${name}`);
    const document = await buffer.focusedDocument();
    const text = String(typeof fill === "string" ? fill : await fill());
    if (!(await forms.in(document).insert(text))) throw new UserError("No text field has focus");
  },
});

defineCommand({
  name: "toggle-checkboxes",
  doc: "Tick every box of the page that is clear, and clear every one that is ticked.",
  available: isWebBuffer,
  async run() {
    const { documents } = await currentWebBuffer().ready();
    const counts = await Promise.all([...documents].map((document) => forms.in(document).toggleBoxes().catch(ignore)));
    const total = counts.reduce<number>((sum, count) => sum + (Number(count) || 0), 0);
    echo(`Toggled ${total} ${total === 1 ? "checkbox" : "checkboxes"}`);
  },
});
