import {
  arg,
  type Buffer,
  currentBuffer,
  currentWebBuffer,
  defineArg,
  defineCommand,
  defineKeys,
  isWebBuffer,
  promptForString,
  promptOne,
  UserError,
  z,
} from "keel/core";
import { type Heading, outlineOf, page } from "./outline";
import "./panel";

const heading = defineArg(z.union([z.string(), z.number()]), {
  type: "text or index",
  label: "Heading",
  ask: () => promptForString("Heading"),
}).optional();

function lookUp(outline: Heading[], wanted: string | number): Heading | undefined {
  if (typeof wanted === "number") return outline[wanted];
  return (
    outline.find(({ text }) => text === wanted) ??
    outline.find(({ text }) => text.toLowerCase().includes(wanted.toLowerCase()))
  );
}

function ask(outline: Heading[], several: boolean): Promise<Heading> {
  const title = { name: "Buffer", text: ({ buffer }: Heading) => buffer.title };
  const indented = { name: "Heading", text: ({ text, depth }: Heading) => "\u2003".repeat(depth) + text, width: 2 };
  return promptOne<Heading>({
    label: "Jump to heading",
    history: false,
    sources: [
      {
        name: "Headings",
        items: outline,
        columns: several ? [indented, title] : [indented],
        complete: ({ text }) => text,
        previews: [{ name: "Show", run: ([one]) => one?.show() }],
      },
    ],
  });
}

async function jump(buffers: Buffer[], wanted: string | number | undefined): Promise<void> {
  const outline = (await Promise.all(buffers.filter(isWebBuffer).map(outlineOf))).flat();
  if (outline.length === 0) throw new UserError("There are no headings");
  const chosen = wanted === undefined ? await ask(outline, buffers.length > 1) : lookUp(outline, wanted);
  if (!chosen) throw new UserError(`No such heading: ${wanted}`);
  await chosen.show();
}

defineCommand({
  name: "jump-to-heading",
  doc: "Pick one of the page's headings, and scroll to it.",
  mode: "document-mode",
  args: { heading, buffer: arg.buffer().optional() },
  run: ({ heading, buffer = currentBuffer() }) => jump([buffer], heading),
});

defineCommand({
  name: "jump-to-heading-buffers",
  doc: "Pick pages, then one of their headings, and show it.",
  args: { buffers: arg.buffers("Headings of"), heading },
  run: ({ buffers, heading }) => jump(buffers, heading),
});

for (const [name, sign] of [
  ["next", 1],
  ["previous", -1],
] as const) {
  defineCommand({
    name: `${name}-heading`,
    doc: `Scroll the ${name} heading to the top of the view.`,
    mode: "document-mode",
    args: { count: arg.count() },
    run: async ({ count }) => {
      const focused = await currentWebBuffer().focusedDocument();
      for (const document of new Set([focused, focused.frame.top ?? focused]))
        if (await page.in(document).step(sign * count)) return;
      throw new UserError(`There is no ${name} heading`);
    },
  });
}

defineKeys("document-mode", {
  default: { "M-}": "next-heading", "M-{": "previous-heading", "M-.": "headings-panel" },
  cua: { "C-h": "jump-to-heading", "C-M-h": "jump-to-heading-buffers" },
  emacs: { "C-.": "jump-to-heading", "C-M-.": "jump-to-heading-buffers" },
  "vi-normal": {
    "g h": "jump-to-heading",
    "g H": "jump-to-heading-buffers",
    "}": "next-heading",
    "{": "previous-heading",
  },
});
