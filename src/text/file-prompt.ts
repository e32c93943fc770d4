import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { defineArg } from "../core/arg";
import { confirm, promptOne } from "../core/ask";
import { Matcher } from "../core/match";
import type { Source } from "../core/source";
import { currentBuffer, listWindows } from "../core/window";
import { abbreviatePath, expandPath } from "../store/paths";
import { isTextBuffer } from "./api";

export interface FileOptions {
  /** The folder to start in: by default the current buffer's. */
  readonly directory?: string;
  /** What the input starts with after that folder. */
  readonly name?: string;
  /** `existing` and `new` refuse the other; `output` asks before it takes a file that exists; `directory` is a folder. */
  readonly expect?: "any" | "existing" | "new" | "output" | "directory";
}

/** The folder that relative paths start from. */
export function currentDirectory(): string {
  const buffer = listWindows().length > 0 ? currentBuffer() : undefined;
  return isTextBuffer(buffer) ? buffer.directory : process.cwd();
}

export function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A path typed after the folder that the prompt began with replaces it: `~/notes//etc/hosts` is `/etc/hosts`. */
function restart(input: string): string {
  return input.replace(/^.*\/(?=\/|~\/)/, "");
}

/** A folder's entries; those that are folders end in a slash. */
function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .map(
        (entry) =>
          entry.name +
          (entry.isDirectory() || (entry.isSymbolicLink() && isDirectory(join(folder, entry.name))) ? "/" : ""),
      )
      .sort(
        (a, b) => Number(a.startsWith(".")) - Number(b.startsWith(".")) || (a.toLowerCase() < b.toLowerCase() ? -1 : 1),
      );
  } catch {
    return [];
  }
}

interface Choice {
  readonly label: string;
  readonly input: string;
  readonly note: string;
}

/**
 * Asks for a path and resolves to an absolute one. Return takes the highlighted entry while the name typed is the start
 * of one, and otherwise the name as typed. On a folder other than the one typed, it goes into that folder.
 */
export async function promptForFile(
  label: string,
  { directory = currentDirectory(), name = "", expect = "any" }: FileOptions = {},
): Promise<string> {
  const resolve = (input: string): string => expandPath(restart(input), directory);
  const validate = (input: string): string | undefined => {
    const exists = existsSync(resolve(input));
    if (expect === "new") return exists ? "That exists already" : undefined;
    if (expect === "output") return isDirectory(resolve(input)) ? "That is a folder" : undefined;
    if (expect === "directory") return isDirectory(resolve(input)) ? undefined : "No such folder";
    return expect === "existing" && !exists ? "No such file" : undefined;
  };
  const listings = new Map<string, Matcher<string>>();
  const search = (typed: string): Choice[] => {
    const input = restart(typed);
    const folder = input.slice(0, input.lastIndexOf("/") + 1);
    const part = input.slice(folder.length);
    const wanted = (entry: string): boolean => !/^(directory|new)$/.test(expect) || entry.endsWith("/");
    const listing =
      listings.get(folder) ??
      new Matcher(entriesOf(resolve(folder)).filter(wanted), (entry) => [entry.replace(/\/$/, "")]);
    listings.set(folder, listing);
    const found = listing.filter(part).map((entry) => ({ label: entry, input: folder + entry, note: "" }));
    if (validate(input) || found.some((choice) => choice.label === part)) return found;
    const asTyped = {
      label: part || "./",
      input,
      note: !part ? "this folder" : isDirectory(resolve(input)) ? "folder" : "new file",
    };
    const begun =
      !/^(new|output)$/.test(expect) && !!part && found[0]?.label.startsWith(part) && found[0].label !== `${part}/`;
    return begun ? [...found, asTyped] : [asTyped, ...found];
  };
  const source: Source<Choice> = {
    name: "Files",
    search,
    columns: [
      { name: "Name", text: (choice) => choice.label, width: 4 },
      { name: "", text: ({ note }) => note, searched: false },
    ],
    highlight: (input) => input.slice(input.lastIndexOf("/") + 1),
    complete: ({ input }) => input,
  };
  const raw = (input: string): Choice => ({ label: input, input, note: "as typed" });
  for (let input = `${abbreviatePath(directory).replace(/\/$/, "")}/${name}`; ; ) {
    const choice = await promptOne({
      label,
      sources: [source],
      input,
      raw,
      validate,
      history: "files",
      modes: ["file-manager-mode"],
    });
    input = choice.input;
    if (!choice.note && choice.label.endsWith("/")) continue;
    const path = resolve(input);
    if (expect !== "output" || !existsSync(path) || (await confirm(`Replace ${abbreviatePath(path)}?`))) return path;
  }
}

function pathArg(type: string, expect: FileOptions["expect"]): (label?: string) => z.ZodType<string> {
  return (label = "File") =>
    defineArg(
      z
        .string()
        .min(1)
        .transform((path) => expandPath(path)),
      { type, label, ask: () => promptForFile(label, { expect }) },
    );
}

/** A caller's relative path starts from Keel's working directory. */
export const fileArgs = {
  file: pathArg("file", "any"),
  existingFile: pathArg("existing file", "existing"),
  newFile: pathArg("new file", "output"),
  directory: pathArg("directory", "directory"),
};
