import {
  type Buffer,
  configure,
  defineCommand,
  defineKeys,
  defineKeyscheme,
  defineMode,
  inputBuffer,
  webHooks,
} from "keel/core";

defineKeyscheme({ name: "vi-normal", doc: "vi's command keys. Others do nothing.", parent: "default", swallows: true });
defineKeyscheme({
  name: "vi-insert",
  doc: "vi's typing state. Nearly every key goes to the page or the text.",
  yields: true,
});

defineMode({
  name: "vi-normal-mode",
  doc: "Use vi's command keys in this buffer; of the keys without a binding, only Escape reaches the page.",
  group: "keyscheme",
  keyscheme: "vi-normal",
  label: (buffer) => String(buffer.variables.get("vi-state") ?? "NORMAL"),
});

// Not in vi-normal-mode, which is a buffer's newest mode and would take the key from all others.
for (const mode of ["base-mode", "prompt-buffer-mode"]) defineKeys(mode, { "vi-normal": { i: "vi-insert-mode" } });

defineMode({
  name: "vi-insert-mode",
  doc: "Enter vi's typing state, in which keys reach the page or the text.",
  group: "keyscheme",
  keyscheme: "vi-insert",
  label: "INSERT",
  keys: { "vi-insert": { "escape | C-[": "switch-to-vi-normal-mode" } },
});

// A page may use Escape.
configure("vi-insert-mode", { reservedKeys: (keys) => [...keys, "C-["] });

defineCommand({
  name: "switch-to-vi-normal-mode",
  doc: "Leave vi's typing state for its command keys.",
  run: () => inputBuffer().enableMode("vi-normal-mode"),
});

/** The buffers that are in the typing state because of a field, and leave it with the field. */
const following = new WeakSet<Buffer>();

async function stopFollowing(buffer: Buffer): Promise<void> {
  if (following.delete(buffer) && buffer.hasMode("vi-insert-mode")) await buffer.enableMode("vi-normal-mode");
}

webHooks.fieldFocused.on("vi-insert-mode", async (buffer, byUser) => {
  if (!byUser || !buffer.hasMode("vi-normal-mode")) return;
  following.add(buffer);
  await buffer.enableMode("vi-insert-mode");
});

webHooks.fieldLeft.on("vi-normal-mode", stopFollowing);
webHooks.navigated.on("vi-normal-mode", (buffer, { sameDocument }) => sameDocument || stopFollowing(buffer));
