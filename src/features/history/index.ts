import { configure, currentWebBuffer, defineCommand, defineMode, UserError } from "keel";

defineMode({
  name: "history-mode",
  doc: "Go back and forward by key.",
  kind: "web-buffer",
  label: false,
  keys: {
    default: { "M-left | M-[": "history-backwards", "M-right | M-]": "history-forwards" },
    emacs: { "C-b": "history-backwards", "C-f": "history-forwards" },
    "vi-normal": { H: "history-backwards", L: "history-forwards" },
  },
});

configure("web-buffer", { defaultModes: (modes) => [...modes, "history-mode"] });

async function go(steps: number): Promise<void> {
  const buffer = currentWebBuffer();
  const { entries, currentIndex } = await (await buffer.ready()).cdp.send("Page.getNavigationHistory");
  const entry = entries[currentIndex + steps];
  if (!entry) throw new UserError(`There is no ${steps < 0 ? "earlier" : "later"} page`);
  await buffer.goToEntry(entry.id);
}

defineCommand({ name: "history-backwards", doc: "Go back a page.", mode: "history-mode", run: () => go(-1) });
defineCommand({ name: "history-forwards", doc: "Go forward a page.", mode: "history-mode", run: () => go(1) });
