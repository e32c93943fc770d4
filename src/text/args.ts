import { arg as coreArgs } from "../core/arg";
import { fileArgs } from "./file-prompt";
import { regionArg } from "./region";

/** Describes a command's arguments, and how to ask for each: `arg.string("Name")`, `arg.file()`, `arg.count()`. */
export const arg = { ...coreArgs, ...fileArgs, region: regionArg };
