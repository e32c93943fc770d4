import {
  echo,
  modes,
  promptForString,
  resolveSetting,
  type SettingName,
  saveSetting,
  settings,
  UserError,
} from "keel/core";
import { choicesOf, typeOf } from "./schema";
import { scopes } from "./topics";

/** A setting's value for a kind of buffer or a mode, with what that inherits. */
export function valueIn(name: SettingName, scope: string): unknown {
  if (scope === "global") return resolveSetting(name, []);
  const kind = modes.find(scope)?.kind ?? scope;
  const parents = /^(web|text)-buffer$/.test(kind) ? ["document-buffer"] : [];
  return resolveSetting(name, [...new Set(["buffer", ...parents, kind, scope])]);
}

function asData(input: string): unknown {
  try {
    return Bun.JSON5.parse(input);
  } catch {
    return input;
  }
}

async function askValue(name: SettingName, scope: string): Promise<unknown> {
  const { schema } = settings.get(name);
  const accepts = (value: unknown): boolean => {
    try {
      return schema.safeParse(value).success;
    } catch {
      return false;
    }
  };
  // A string needs no quotes.
  const read = (input: string): unknown => (accepts(asData(input)) ? asData(input) : input);
  const now = valueIn(name, scope);
  const choices = choicesOf(schema);
  const input = await promptForString(name, {
    history: false,
    input: choices.length > 0 ? "" : typeof now === "string" ? now : JSON.stringify(now),
    selectInput: true,
    completions: choices.length > 0 ? choices : undefined,
    validate: (text) =>
      accepts(read(text)) ? undefined : (schema.safeParse(asData(text)).error?.issues[0]?.message ?? typeOf(schema)),
  });
  return read(input);
}

/** Without a value, asks for one. */
export async function configureSetting(given: string, value: unknown, scope: string): Promise<void> {
  const { name } = settings.get(given);
  if (scope !== "global" && !modes.find(scope) && !scopes[scope]?.type)
    throw new UserError(`${scope} is neither a kind of buffer nor a mode`);
  await saveSetting(name, value === undefined ? await askValue(name, scope) : value, scope);
  echo(`Saved ${name}`);
}
