import { definePage, type Markup, type Page } from "keel/core";
import css from "./help.css" with { type: "text" };

export type Query = Readonly<Record<string, string | undefined>>;
export type View = (query: Query, keyscheme: string) => Markup | Promise<Markup>;

/** Declares a help page. Its view loads when it is first shown. */
export function helpPage(name: string, title: Page["title"], load: () => Promise<View>): void {
  definePage({
    name,
    title,
    css,
    modes: ["help-mode"],
    render: async ({ req, env }) => (await load())(req.query(), env.buffer.keyscheme),
  });
}
