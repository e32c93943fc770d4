// What a previewed document is sent. It has an origin of its own, so it can show its project's files but not read them.

import { realpathSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { largestResponse, type SchemeContext } from "keel/core";

export type Format = "markdown" | "html";

export interface Rendered {
  readonly html: string;
  /** Whether it has scripts to run, which may have built a document that a change in place would break. */
  readonly scripted: boolean;
}

export function render(text: string, format: Format, title: string): Rendered {
  if (format === "html") return (require("./html") as typeof import("./html")).markLines(text);
  return { html: (require("./markdown") as typeof import("./markdown")).renderMarkdown(text, title), scripted: false };
}

const always = { "cache-control": "no-store", "x-content-type-options": "nosniff", "referrer-policy": "no-referrer" };

export function documentResponse(html: string, format: Format): Response {
  // Without `allow-scripts`, Keel's own script would hear no keys either.
  const sandbox = "sandbox allow-scripts allow-forms allow-popups";
  const policy = format === "html" ? sandbox : `${sandbox}; script-src 'none'; object-src 'none'`;
  const headers = { ...always, "content-type": "text/html; charset=utf-8", "content-security-policy": policy };
  return new Response(html, { headers });
}

export const refusal = (text: string): Response =>
  new Response(text, { status: 404, headers: { ...always, "content-type": "text/plain; charset=utf-8" } });

/** The file at a URL's path, unless it is hidden or, by `..` or a link, outside the root. */
export function fileWithin(root: string, pathname: string): string | undefined {
  try {
    const file = realpathSync(join(root, decodeURIComponent(pathname)));
    const names = relative(realpathSync(root), file).split(sep);
    const stats = statSync(file);
    return stats.isFile() && stats.size <= largestResponse && !names.some((name) => name.startsWith("."))
      ? file
      : undefined;
  } catch {
    return undefined;
  }
}

/** The media types that may be loaded for each purpose. `fetch` has none. */
const purposes: Partial<Record<SchemeContext["type"], RegExp>> = {
  Image: /^image\//,
  Media: /^(audio|video)\//,
  Font: /font/,
  Stylesheet: /^text\/css/,
  Script: /^text\/javascript/,
};

export function resourceResponse(path: string, purpose: SchemeContext["type"]): Response | undefined {
  const file = Bun.file(path);
  // Bun gives TypeScript the type of JavaScript.
  if (!purposes[purpose]?.test(file.type) || (purpose === "Script" && !/\.[cm]?js$/.test(path))) return undefined;
  // Fonts and modules load only with CORS. An image with it could be read from a canvas.
  const cors = purpose === "Font" || purpose === "Script" ? { "access-control-allow-origin": "*" } : undefined;
  return new Response(file, { headers: { ...always, ...cors, "content-type": file.type } });
}
