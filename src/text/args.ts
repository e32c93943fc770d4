import { arg as coreArgs } from "../core/arg";
import { fileArgs } from "./file-prompt";
import { regionArg } from "./region";

/** The argument descriptors of commands. */
export const arg = { ...coreArgs, ...fileArgs, region: regionArg };
