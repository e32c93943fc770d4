import { raw } from "hono/html";
import type { Child } from "hono/jsx";
import { html, themeCss } from "keel/core";
import shared from "./app.css" with { type: "text" };

/** A whole page in Keel's theme. */
export function htmlDocument(title: string, body: Child, { css = "", script = "" } = {}): string {
  return `<!doctype html>${html(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <title>{title}</title>
        <link rel="icon" href="data:," />
        <style id="theme">{raw(themeCss())}</style>
        <style>{raw(shared + css)}</style>
        {script && <script src={script} defer />}
      </head>
      <body>
        <main>{body}</main>
      </body>
    </html>,
  )}`;
}
