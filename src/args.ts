import { arg as coreArgs } from "./core/arg";
import { fileArgs } from "./text/file-prompt";
import { regionArg } from "./text/region";

/** The argument descriptors of commands. */
export const arg = { ...coreArgs, ...fileArgs, region: regionArg };
