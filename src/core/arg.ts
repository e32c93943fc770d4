import { z } from "zod";
import { bufferSource, choose, confirm, promptForNumber, promptForString } from "./ask";
import type { Buffer } from "./buffer";
import { findBuffer } from "./buffers";
import { UserError } from "./errors";
import type { Invocation } from "./invocation";
import { prompt } from "./prompt";
import { describeIssue } from "./settings";
import { currentBuffer } from "./window";

export type ArgSchemas = Readonly<Record<string, z.ZodType>>;

export interface ArgInfo {
  /** What help calls the argument's type. */
  readonly type: string;
  readonly label: string;
  /** Gets a value when the caller gave none, usually from a prompt. */
  readonly ask: (invocation: Invocation) => unknown;
  /** The value comes from the circumstances, so it is fetched even for an optional argument. */
  readonly implicit?: boolean;
}

const infos = new WeakMap<object, ArgInfo>();

/** Makes an argument descriptor of a schema that is used for nothing else. */
export function defineArg<Schema extends z.ZodType>(schema: Schema, info: ArgInfo): Schema {
  infos.set(schema, info);
  return schema;
}

/** Finds the descriptor under `.optional()`, `.default()`, `.min()` and the like. */
export function argInfo(schema: z.core.$ZodType): ArgInfo | undefined {
  const { def, parent } = schema._zod;
  const inner = parent ?? ("innerType" in def ? def.innerType : "in" in def ? def.in : undefined);
  return infos.get(schema) ?? (inner ? argInfo(inner as z.core.$ZodType) : undefined);
}

/** A count does not repeat a command that takes it, nor one that takes a region, which the first run outdates. */
export function isRepeatable(schemas: ArgSchemas): boolean {
  return !Object.values(schemas).some((schema) => /^(count|region)$/.test(argInfo(schema)?.type ?? ""));
}

function openBuffer(): z.ZodType<Buffer> {
  return z.unknown().transform((which, context) => {
    const buffer = findBuffer(which);
    if (!buffer) context.addIssue({ code: "custom", message: "No such buffer" });
    return buffer ?? z.NEVER;
  });
}

export const arg = {
  /** The numeric prefix, or 1. */
  count: (): z.ZodNumber =>
    defineArg(z.number().int(), { type: "count", label: "Count", implicit: true, ask: ({ count }) => count ?? 1 }),
  /** The numeric prefix, if there is one. */
  prefix: (): z.ZodOptional<z.ZodNumber> =>
    defineArg(z.number().int(), {
      type: "count",
      label: "Count",
      implicit: true,
      ask: ({ count }) => count,
    }).optional(),
  string: (label: string): z.ZodString =>
    defineArg(z.string(), { type: "string", label, ask: () => promptForString(label) }),
  number: (label: string): z.ZodNumber =>
    defineArg(z.number(), { type: "number", label, ask: () => promptForNumber(label) }),
  boolean: (label: string): z.ZodBoolean =>
    defineArg(z.boolean(), { type: "boolean", label, ask: () => confirm(`${label}?`) }),
  /** One of a list of strings, which a function may give afresh each time. */
  choice: (label: string, choices: readonly string[] | (() => readonly string[])): z.ZodType<string> => {
    const list = (): readonly string[] => (typeof choices === "function" ? choices() : choices);
    const schema = z
      .string()
      .refine((value) => list().includes(value), { error: ({ input }) => `No such choice: ${input}` });
    return defineArg(schema, { type: "choice", label, ask: () => choose(label, list()) });
  },
  /** A caller may give the buffer, or its id, title or location. The prompt offers the current buffer last. */
  buffer: (label = "Buffer"): z.ZodType<Buffer> =>
    defineArg(openBuffer(), {
      type: "buffer",
      label,
      ask: async () => (await prompt({ label, sources: [bufferSource({ last: currentBuffer() })] }))[0],
    }),
  /** One buffer or several. */
  buffers: (label = "Buffers"): z.ZodType<Buffer[]> =>
    defineArg(
      z.preprocess((given) => (given === undefined ? given : [given].flat()), z.array(openBuffer())),
      { type: "buffers", label, ask: () => prompt({ label, sources: [{ ...bufferSource(), multiple: true }] }) },
    ),
};

function byName(schemas: ArgSchemas, given: readonly unknown[], command: string): Record<string, unknown> {
  const names = Object.keys(schemas);
  const [first] = given;
  const isPlain = typeof first === "object" && first !== null && Object.getPrototypeOf(first) === Object.prototype;
  if (given.length === 1 && isPlain && Object.keys(first).every((name) => names.includes(name))) return { ...first };
  if (given.length > names.length) {
    throw new UserError(`${command} takes ${names.length === 0 ? "no arguments" : `only ${names.join(", ")}`}`);
  }
  return Object.fromEntries(names.map((name, index) => [name, given[index]]));
}

/** Validates the arguments that were given, and asks for the required ones that were not. */
export async function resolveArgs(
  schemas: ArgSchemas,
  given: readonly unknown[],
  invocation: Invocation,
): Promise<Record<string, unknown>> {
  const values = byName(schemas, given, invocation.name);
  for (const [name, schema] of Object.entries(schemas)) {
    const info = argInfo(schema);
    if (values[name] === undefined) {
      if (invocation.askAll && info?.type === "count") values[name] = await promptForNumber(info.label);
      else if (info?.implicit || invocation.askAll || !schema.safeParse(undefined).success) {
        values[name] = await (info ? info.ask(invocation) : promptForString(name));
      }
    }
    const parsed = schema.safeParse(values[name]);
    if (parsed.error) throw new UserError(`${invocation.name}: bad ${name}: ${describeIssue(parsed.error)}`);
    values[name] = parsed.data;
  }
  return values;
}
