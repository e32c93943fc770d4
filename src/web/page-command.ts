import type { Child } from "hono/jsx";
import type { ArgSchemas } from "../core/arg";
import { Buffer } from "../core/buffer";
import { type Args, type CommandSpec, defineCommand } from "../core/command";
import { UserError } from "../core/errors";
import type { Undo } from "../core/owner";
import type { Side } from "../core/pane";
import { describeIssue } from "../core/settings";
import { definePage, openPage, openPanel, type Page, type PageContext } from "./page";

export interface PageCommandSpec<Schemas extends ArgSchemas>
  extends Omit<CommandSpec<Schemas>, "run">,
    Omit<Page, "render" | "title"> {
  readonly title?: Page["title"];
  /** Show the page in a panel on this side. */
  readonly panel?: Side;
  render(args: Args<Schemas>, context: PageContext): Child | Promise<Child>;
}

function toText(value: unknown): string | undefined {
  if (value === undefined || typeof value === "string") return value;
  return JSON.stringify(value, (_, part) => (part instanceof Buffer ? part.id : part));
}

function fromJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return text;
  }
}

function argsOf(schemas: ArgSchemas, query: Record<string, string | undefined>): Record<string, unknown> {
  const entries = Object.entries(schemas).map(([name, schema]) => {
    const asText = schema.safeParse(query[name]);
    const { data, error } = asText.success ? asText : schema.safeParse(fromJson(query[name]));
    if (error) throw new UserError(`Bad ${name}: ${describeIssue(error)}`);
    return [name, data];
  });
  return Object.fromEntries(entries);
}

/** Defines a page and a command of the same name that opens it. The command's arguments live in the page's URL. */
export function definePageCommand<Schemas extends ArgSchemas = Record<never, never>>(
  spec: PageCommandSpec<Schemas>,
): Undo {
  const { name, title = name, panel, args: schemas = {} } = spec;
  const removePage = definePage({
    ...spec,
    title,
    render: (context) => spec.render(argsOf(schemas, context.req.query()) as Args<Schemas>, context),
  });
  const removeCommand = defineCommand<Schemas>({
    ...spec,
    run: (args) => {
      const query = Object.fromEntries(Object.entries(args).map(([key, value]) => [key, toText(value)]));
      return panel ? openPanel(name, query, panel) : openPage(name, query);
    },
  });
  return () => {
    removeCommand();
    removePage();
  };
}
