import { keysFor } from "keel";
import { afterKeys } from "../../../support/text";

/** Keys as they are typed, with named ones in braces. */
export const typed = (keys) =>
  keys
    .split(/\{([\w-]+)\}/)
    .map((part, index) => (index % 2 ? part : keysFor(part)))
    .join(" ");

export const vi = (before, keys, options) => afterKeys(before, typed(keys), { keyscheme: "vi", ...options });
