import { existsSync } from "node:fs";
import { createWebBuffer, expandPath, hooks } from "keel/core";
import { guessUrls } from "./guess";
import { listSearchEngines } from "./suggestions";

/** The URL of a command-line argument that names no file in `folder`, and reads as an address. */
export function argumentUrl(argument: string, folder = process.cwd()): string | undefined {
  const paths = [argument, argument.replace(/(:\d+){1,2}:?$/, "")];
  const [guess] = paths.some((path) => existsSync(expandPath(path, folder)))
    ? []
    : guessUrls(argument, listSearchEngines());
  if (guess?.meaning !== "Open" || (guess.url.startsWith("file:") && !argument.startsWith("file:"))) return undefined;
  // These are top-level domains too, but `keel notes.md` means a new file.
  return /^[^/]+\.(md|py|rs|sh|pl|pm|cc|ml|mk|am|ac|tf|zip)(:\d+){0,2}$/.test(argument) ? undefined : guess.url;
}

// The editor takes the rest.
hooks.openArgument.on("URLs", (argument) => {
  const url = argumentUrl(argument);
  return url === undefined ? undefined : createWebBuffer({ url });
});
