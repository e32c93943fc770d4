import { defineSetting, z } from "keel/core";

/** Vim's options that no other setting of Keel's stands for. */
export const viOptionsSchema = z.strictObject({
  autoindent: z.boolean().default(true),
  gdefault: z.boolean().default(false),
  hlsearch: z.boolean().default(true),
  ignorecase: z.boolean().default(false),
  incsearch: z.boolean().default(true),
  iskeyword: z.string().default("@,48-57,_,192-255"),
  joinspaces: z.boolean().default(true),
  list: z.boolean().default(false),
  magic: z.boolean().default(true),
  nrformats: z.string().default("bin,hex"),
  relativenumber: z.boolean().default(false),
  scrolloff: z.int().min(0).default(0),
  shiftround: z.boolean().default(false),
  shiftwidth: z.int().min(0).max(32).optional(),
  smartcase: z.boolean().default(false),
  softtabstop: z.int().min(-1).max(32).default(0),
  startofline: z.boolean().default(true),
  textwidth: z.int().min(0).default(0),
  whichwrap: z.string().default("b,s"),
  wrapscan: z.boolean().default(true),
});

declare module "keel/core" {
  interface FeatureSettings {
    viSharesClipboard: boolean;
    viPatterns: "vim" | "javascript";
    viOptions: z.input<typeof viOptionsSchema>;
  }
}

defineSetting({
  name: "viSharesClipboard",
  doc: "Whether vi's unnamed register is the clipboard, as with Vim's clipboard=unnamedplus.",
  schema: z.boolean(),
  default: true,
});

defineSetting({
  name: "viPatterns",
  doc: "The syntax of vi's patterns and replacements. With JavaScript's, case counts only if a pattern has a capital.",
  schema: z.enum(["vim", "javascript"]),
  default: "vim",
});

defineSetting({
  name: "viOptions",
  doc: "Vim's options by their full names, such as ignorecase, smartcase, relativenumber and textwidth.",
  schema: viOptionsSchema,
  default: {},
});
