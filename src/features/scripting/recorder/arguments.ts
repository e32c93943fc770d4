// A command's arguments, as data that `run` takes back.

import { type ArgSchemas, argInfo, findBuffer, isWebBuffer } from "keel/core";
import { isSecretName, withoutPassword } from "./secrets";

const unwritable = Symbol("unwritable");

function toData(value: unknown): unknown {
  if (typeof value === "string") return withoutPassword(value);
  if (value === null || /^(number|boolean|undefined)$/.test(typeof value)) return value;
  if (Array.isArray(value)) {
    const items = value.map(toData);
    return items.includes(unwritable) ? unwritable : items;
  }
  const buffer = findBuffer(value);
  if (!buffer) return unwritable;
  return withoutPassword(isWebBuffer(buffer) ? buffer.title : buffer.location || buffer.title);
}

/**
 * The arguments in order, or by name where that would leave a gap. `whole` says whether they hold all that was asked
 * for. The count and the region come from the circumstances again.
 */
export function recordArguments(
  schemas: ArgSchemas,
  values: Record<string, unknown>,
): { args: unknown[]; whole: boolean } {
  const entries = Object.entries(schemas).flatMap(([name, schema]): [string, unknown][] => {
    const { type = "", implicit } = argInfo(schema) ?? {};
    const value = values[name];
    const isIdle =
      type === "count"
        ? value === (schema.safeParse(undefined).success ? undefined : 1)
        : implicit && `${value}` === "";
    if (value === undefined || isIdle || type === "region" || isSecretName(name)) return [];
    const data = toData(value);
    // One row of a prompt that allows several reads better alone.
    const isOne = Array.isArray(data) && data.length === 1 && schema.safeParse(data[0]).success;
    return [[name, isOne ? data[0] : data]];
  });
  const kept = entries.filter(([, data]) => data !== unwritable);
  const names = Object.keys(schemas);
  const isInOrder = kept.every(([name], index) => names[index] === name);
  return {
    args: isInOrder ? kept.map(([, data]) => data) : [Object.fromEntries(kept)],
    whole: kept.length === entries.length,
  };
}
