// Commands are declared at start-up; what they do is loaded when the first one runs.

import { type ArgSchemas, type Args, arg, defineCommand, type Invocation, z } from "keel/core";
import type { Session } from "../session";

type Body<Schemas extends ArgSchemas> = (session: Session, args: Args<Schemas>, invocation: Invocation) => unknown;
type Definer = <Schemas extends ArgSchemas>(name: string, doc: string, args: Schemas, body: Body<Schemas>) => void;

export const sessions = (): typeof import("../sessions") => require("../sessions");

/** Defines commands that act on the current buffer's repository: in one mode, or with none anywhere. */
export function commandsOf(mode?: string): Definer {
  return (name, doc, args, body) => {
    defineCommand({
      name,
      doc,
      mode,
      args,
      run: (given, invocation) => sessions().withSession((session) => body(session, given, invocation)),
    });
  };
}

/** An argument that the command takes from the row under the cursor, or asks for, unless a caller gives it. */
export const text = (label: string): z.ZodOptional<z.ZodString> => arg.string(label).optional();

export const flag = (label: string): z.ZodOptional<z.ZodBoolean> => arg.boolean(label).optional();

/** One or several. */
export const texts = (label: string): z.ZodType<string[] | undefined> =>
  z
    .union([z.array(z.string()), z.string().transform((one) => [one])])
    .optional()
    .describe(label);

/** Lets a caller answer yes in advance. */
export const confirmed = flag("Go ahead without asking");
