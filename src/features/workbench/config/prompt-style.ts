// The keys that go with the `promptReversed` and `instantCompletion` settings.

import { currentPrompt, defineCommand, defineMode, defineSetting, hooks, z } from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    instantCompletion: boolean;
  }
}

defineSetting({
  name: "instantCompletion",
  doc: "Whether a prompt shows its suggestions as it opens. Otherwise they wait for Tab.",
  schema: z.boolean(),
  default: true,
});

defineMode({
  name: "reversed-prompt-mode",
  doc: "Make the arrows move the way they point in a prompt whose rows run upwards.",
  kind: "prompt-buffer",
  label: false,
  keys: {
    "default vi-insert": {
      "up | button4": "next-suggestion",
      "down | button5": "previous-suggestion",
      pageup: "next-page",
      pagedown: "previous-page",
      "shift-up": "next-source",
      "shift-down": "previous-source",
    },
    "vi-normal": { k: "next-suggestion", j: "previous-suggestion" },
  },
});

defineMode({
  name: "deferred-completion-mode",
  doc: "Hide this prompt's suggestions until Tab is pressed.",
  kind: "prompt-buffer",
  label: false,
  keys: { "default vi-insert": { tab: "show-suggestions" } },
});

defineCommand({
  name: "show-suggestions",
  doc: "Show the suggestions that were waiting for Tab.",
  mode: "deferred-completion-mode",
  run: () => {
    const prompt = currentPrompt();
    if (prompt) prompt.collapsed = false;
    return prompt?.disableMode("deferred-completion-mode");
  },
});

hooks.promptOpened.on("prompt style", (prompt) => {
  const defers = !prompt.setting("instantCompletion") && !prompt.collapsed && prompt.sources.length > 0;
  if (defers) prompt.collapsed = true;
  return Promise.all([
    prompt.setting("promptReversed") && prompt.enableMode("reversed-prompt-mode"),
    defers && prompt.enableMode("deferred-completion-mode"),
  ]);
});
