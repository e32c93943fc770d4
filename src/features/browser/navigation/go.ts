// Going to the pages around this one.

import {
  arg,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  definePageModule,
  linkTarget,
  typeInPage,
  UserError,
  z,
} from "keel/core";
import type { GoPage } from "./protocol";

const page = definePageModule<GoPage>(new URL("./go.page.ts", import.meta.url));

for (const [name, relation] of [
  ["next", "next"],
  ["previous", "prev"],
] as const) {
  defineCommand({
    name: `go-${name}`,
    doc: `Go to the page that this one names as the ${name} of a series.`,
    mode: "document-mode",
    run: async () => {
      const buffer = currentWebBuffer();
      const focused = await buffer.focusedDocument();
      const href = z
        .string()
        .catch("")
        .parse(await page.in(focused.frame.top ?? focused).related(relation));
      const url = linkTarget(href, buffer.url);
      if (!url || /^(javascript|data):/.test(url)) throw new UserError(`This page names no ${name} one`);
      await buffer.load(url);
    },
  });
}

/** Loads the address with its last `levels` folders dropped. */
function climb(levels: number): Promise<void> {
  const buffer = currentWebBuffer();
  const { pathname, search } = new URL(buffer.url);
  const segments = pathname.split("/").filter(Boolean).slice(0, -levels);
  if (!pathname.startsWith("/")) throw new UserError("This page belongs to no site");
  if (pathname === "/" && !search) throw new UserError("This is the top of the site");
  return buffer.load(new URL(["", ...segments, ""].join("/"), buffer.url).href);
}

defineCommand({
  name: "go-up",
  doc: "Go to the address without the last part of its path.",
  mode: "document-mode",
  args: { count: arg.count().positive() },
  run: ({ count }) => climb(count),
});

defineCommand({
  name: "go-to-homepage",
  doc: "Go to the root of this site.",
  mode: "document-mode",
  run: () => climb(Number.POSITIVE_INFINITY),
});

defineCommand({
  name: "follow-focused",
  doc: "Follow the link, or press the button, that has focus, as after a search.",
  mode: "document-mode",
  run: () => (currentWebBuffer().editing ? undefined : typeInPage("return")),
});

defineKeys("document-mode", {
  "vi-normal": {
    return: "follow-focused",
    "] ]": "go-next",
    "[ [": "go-previous",
    "g u": "go-up",
    "g U": "go-to-homepage",
  },
});
