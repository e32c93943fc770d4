import { configure, defineMode, onViewMessage, runForUser, type TextBuffer, z } from "keel/core";
import "./settings";
import "./motion-commands";
import "./commands";
import "./prose-commands";
import "./auto-pair";
import "./keys";
import "./key-macros";
import "./completion/commands";
import "./folding/commands";
import "./languages/commands";
import "./lisp/commands";
import "./languages/built-in";
import "./search/commands";
import { display } from "./views";

export { expectCloser } from "./auto-pair";
export { listCompletions, offerCompletions } from "./completion/commands";
export { type Completion, type Completions, completionSources, extraCompletions } from "./completion/sources";
export { defineLanguage, detectLanguage, type Language, languageOf } from "./languages/define";
export { colourDiff } from "./languages/diff-colours";
export { languageId } from "./languages/id";
export { queryReplace } from "./search/commands";

defineMode<TextBuffer>({
  name: "editor-mode",
  doc: "The keys for moving about in text and editing it.",
  kind: "text-buffer",
  label: false,
  enable: (buffer) =>
    display.enable(buffer, () => ({
      lineNumbers: (buffer.file !== undefined || buffer.variables.has("line-numbers")) && buffer.setting("lineNumbers"),
      wrap: buffer.setting("lineWrapping"),
      tabWidth: buffer.setting("tabWidth"),
      blockCursor: buffer.keyscheme === "vi-normal" && !buffer.variables.has("vi-state"),
    })),
});

configure("text-buffer", { defaultModes: (modes) => [...modes, "editor-mode"] });

onViewMessage("keel:button", z.number(), (position) => runForUser("push-button", position));
