// `:set`, which changes Keel's settings.

import { configure, echo, modes, type SettingValues, setting, UserError } from "keel/core";
import { languageOf } from "../../editing/languages/define";
import { hideMatches, lastPattern, showMatches } from "../../editing/search/highlights";
import type { Editor } from "../editor";
import { type Options, optionsOf } from "../options";
import { viOptionsSchema } from "../settings";
import type { ExCommand } from "./command";

type Name = Exclude<keyof Options, "wordSigns"> | "filetype" | "readonly";
type Value = boolean | number | string;

/** Each option's short name. */
const names: Readonly<Record<Name, string>> = {
  autoindent: "ai",
  clipboard: "cb",
  expandtab: "et",
  filetype: "ft",
  gdefault: "gd",
  hlsearch: "hls",
  ignorecase: "ic",
  incsearch: "is",
  iskeyword: "isk",
  joinspaces: "js",
  list: "list",
  magic: "magic",
  nrformats: "nf",
  number: "nu",
  pcre: "pcre",
  readonly: "ro",
  relativenumber: "rnu",
  scrolloff: "so",
  shiftround: "sr",
  shiftwidth: "sw",
  smartcase: "scs",
  softtabstop: "sts",
  startofline: "sol",
  tabstop: "ts",
  textwidth: "tw",
  whichwrap: "ww",
  wrap: "wrap",
  wrapscan: "ws",
};

/** These go with a file, so `:set` changes them in one buffer only. */
const local = /^(autoindent|expandtab|iskeyword|shiftwidth|softtabstop|tabstop|textwidth)$/;
const defaults: Partial<Record<Name, Value>> = {
  ...viOptionsSchema.parse({}),
  tabstop: 8,
  shiftwidth: 8,
  wrap: true,
  clipboard: "",
};

const nameOf = (word: string): Name | undefined =>
  (Object.keys(names) as Name[]).find((name) => name === word || names[name] === word);

function currentValue({ buffer, options }: Editor, name: Name): Value {
  if (name === "filetype") return languageOf(buffer)?.name.replace(/-mode$/, "") ?? "";
  return name === "readonly" ? buffer.readOnly : options[name];
}

function settingsFor({ options }: Editor, name: Name, value: Value): SettingValues {
  // Keel's step of indentation follows its tabs. Vim's stays what it was.
  const pinned: SettingValues = { viOptions: (old) => ({ shiftwidth: options.shiftwidth, ...old }) };
  switch (name) {
    case "number":
      return { lineNumbers: !!value };
    case "wrap":
      return { lineWrapping: !!value };
    case "pcre":
      return { viPatterns: value ? "javascript" : "vim" };
    case "clipboard":
      return { viSharesClipboard: String(value).includes("unnamed") };
    case "tabstop":
      return { tabWidth: Number(value), ...pinned };
    case "expandtab":
      return { indentWithTabs: !value, ...pinned };
    default:
      return {
        viOptions: (old) => ({ ...old, [name]: value }),
        ...(name === "shiftwidth" && { indentWidth: Number(value) || options.tabstop }),
      };
  }
}

async function assign(ed: Editor, name: Name, value: Value, scope: "both" | "local" | "global"): Promise<void> {
  const { buffer } = ed;
  if (name === "readonly") buffer.readOnly = !!value;
  else if (name === "filetype") {
    const mode = modes
      .list()
      .find((one) => one.major && (one.name === `${value}-mode` || String(one.label).toLowerCase() === value));
    if (!mode) throw new UserError(`There is no mode for the file type ${value}`);
    await buffer.enableMode(mode.name);
  } else {
    const values = settingsFor(ed, name, value);
    const shared = scope === "global" || (scope === "both" && !local.test(name));
    // A value takes the place of the last one, where functions would pile up.
    const { viOptions } = values;
    if (shared)
      configure(typeof viOptions === "function" ? { ...values, viOptions: viOptions(setting("viOptions")) } : values);
    if (!shared || (scope === "both" && optionsOf(buffer)[name] !== value)) buffer.configure(values);
    if (name === "number") buffer.variables.set("line-numbers", true);
  }
  ed.options = optionsOf(buffer);
  const pattern = name === "hlsearch" && lastPattern(buffer);
  if (pattern) value ? showMatches(buffer, pattern) : hideMatches(buffer);
}

function combined(old: Value, sign: string, text: string, word: string): Value {
  if (typeof old === "boolean") throw new UserError(`Invalid argument: ${word}`);
  if (typeof old === "string") {
    const others = old.split(",").filter((part) => part && part !== text);
    return !sign ? text : (sign === "+" ? [...others, text] : sign === "^" ? [text, ...others] : others).join();
  }
  if (!/^-?\d+$/.test(text)) throw new UserError(`A number is needed: ${word}`);
  return !sign ? Number(text) : sign === "^" ? old * Number(text) : old + Number(text) * (sign === "+" ? 1 : -1);
}

function describe(ed: Editor, name: Name): string {
  const value = currentValue(ed, name);
  return typeof value === "boolean" ? (value ? name : `no${name}`) : `${name}=${value}`;
}

async function set(ed: Editor, argument: string, scope: "both" | "local" | "global"): Promise<void> {
  if (!argument || argument === "all")
    return echo((Object.keys(names) as Name[]).map((name) => describe(ed, name)).join("  "));
  const shown: string[] = [];
  for (const [word] of argument.matchAll(/(?:\\.|\S)+/g)) {
    const [, written = "", suffix, sign = "", text] = /^(\w+)(?:([!?&])|([-+^]?)[=:](.*))?$/.exec(word) ?? [];
    const prefix = nameOf(written) ? "" : (/^(no|inv)/.exec(written)?.[0] ?? "");
    const name = nameOf(written.slice(prefix.length));
    if (!name) throw new UserError(`Unknown option: ${word}`);
    const old = currentValue(ed, name);
    if (typeof old !== "boolean" && (prefix || suffix === "!")) throw new UserError(`Invalid argument: ${word}`);
    if (text !== undefined) await assign(ed, name, combined(old, sign, text.replace(/\\(.)/g, "$1"), word), scope);
    else if (suffix === "&") await assign(ed, name, defaults[name] ?? false, scope);
    else if (suffix === "?" || typeof old !== "boolean") shown.push(describe(ed, name));
    else await assign(ed, name, suffix || prefix === "inv" ? !old : !prefix, scope);
  }
  if (shown.length > 0) echo(shown.join("  "));
}

export const setCommands: ExCommand[] = [
  { spelling: "se[t]", run: (ed, { argument }) => set(ed, argument, "both") },
  { spelling: "setl[ocal]", run: (ed, { argument }) => set(ed, argument, "local") },
  { spelling: "setg[lobal]", run: (ed, { argument }) => set(ed, argument, "global") },
  { spelling: "setf[iletype]", run: (ed, { argument }) => assign(ed, "filetype", argument, "local") },
];
