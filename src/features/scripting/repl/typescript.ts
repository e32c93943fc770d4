import {
  type EvalScope,
  errorMessage,
  evaluateCode,
  listCommands,
  UserError,
  updatingBuffers,
  userModule,
} from "keel/core";
import type { Suggestions } from "./cell-type";

/** The bindings of all cells and of eval-expression. */
export const scope: EvalScope = Object.create(null);

export const evaluate = (input: string): Promise<unknown> => updatingBuffers(() => evaluateCode(input, scope));

function propertyNames(value: unknown): string[] {
  if (value === null || value === undefined || value === Object.prototype) return [];
  const isIndexed = typeof value === "string" || Array.isArray(value) || ArrayBuffer.isView(value);
  const own = isIndexed ? [] : Object.getOwnPropertyNames(value).sort();
  return [...own, ...propertyNames(Object.getPrototypeOf(value))].filter((name) => name !== "constructor");
}

/** Completion runs none of the input, but for the `current...()` functions, which only look. */
function follow(path: readonly string[]): unknown {
  const roots: object[] = [scope, userModule("keel"), globalThis];
  const start = roots.find((root) => (path[0]?.replace("()", "") ?? "") in root);
  return path.reduce<unknown>((value, step) => {
    const next = value === null || value === undefined ? undefined : Object(value)[step.replace("()", "")];
    return !step.endsWith("()")
      ? next
      : value === userModule("keel") && /^current[A-Z]/.test(step)
        ? next?.()
        : undefined;
  }, start);
}

export function suggest(before: string): Suggestions {
  const command = /\b(?:run|advise)\(\s*["'`]([\w-]*)$/.exec(before)?.[1];
  const [, chain = "", partial = ""] = /((?:[\w$]+(?:\(\))?\??\.)*)([\w$]*)$/.exec(before.slice(-500)) ?? [];
  const names = (): string[] => {
    if (command !== undefined) return listCommands().map(({ name }) => name);
    if (chain) return propertyNames(follow(chain.split(/\??\./).slice(0, -1)));
    return [...Object.keys(scope), ...Object.keys(userModule("keel")), ...propertyNames(globalThis)];
  };
  const typed = command ?? partial;
  return { replace: typed.length, items: [...new Set(names())].filter((name) => name.startsWith(typed)) };
}

export async function format(input: string): Promise<string> {
  const [prettier, ...plugins] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/babel"),
    import("prettier/plugins/estree"),
  ]);
  try {
    return (await prettier.format(input, { parser: "babel-ts", plugins, printWidth: 90 })).trimEnd();
  } catch (error) {
    throw new UserError(`Cannot reformat: ${errorMessage(error).split("\n")[0]}`);
  }
}
