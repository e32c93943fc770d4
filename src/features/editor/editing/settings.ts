import { defineSetting, z } from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    lineNumbers: boolean;
    lineWrapping: boolean;
    tabWidth: number;
    indentWidth: number;
    indentWithTabs: boolean;
    pairBrackets: boolean;
    fillColumn: number;
    sentenceEndDoubleSpace: boolean;
  }
}

const width = z.int().min(1).max(32);

defineSetting({ name: "lineNumbers", doc: "Whether a file's lines are numbered.", schema: z.boolean(), default: true });
defineSetting({ name: "lineWrapping", doc: "Whether long lines of text wrap.", schema: z.boolean(), default: false });
defineSetting({ name: "tabWidth", doc: "The columns between tab stops.", schema: width, default: 4 });
defineSetting({
  name: "indentWidth",
  doc: "The columns of one step of indentation, unless the file or its .editorconfig shows another.",
  schema: width,
  default: 4,
});
defineSetting({
  name: "indentWithTabs",
  doc: "Whether indentation is made of tabs, unless the file or its .editorconfig shows otherwise.",
  schema: z.boolean(),
  default: false,
});
defineSetting({
  name: "fillColumn",
  doc: "The width that fill-paragraph breaks lines to.",
  schema: z.int().min(1),
  default: 70,
});
defineSetting({
  name: "sentenceEndDoubleSpace",
  doc: "Whether, with Emacs keys, a full stop ends a sentence only before two spaces or at the end of a line.",
  schema: z.boolean(),
  default: true,
});
defineSetting({
  name: "pairBrackets",
  doc: "Whether a bracket or quote that is typed into code brings its closer.",
  schema: z.boolean(),
  default: true,
});
