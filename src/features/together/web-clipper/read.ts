// What a page says, as Markdown.

import {
  background,
  createTextBuffer,
  currentPane,
  definePageModule,
  panesOf,
  showBuffer,
  type TextBuffer,
  UserError,
  type WebBuffer,
  z,
} from "keel/core";
import type { ClippingPage, Conversion, Converted } from "./protocol";
import { link, plainLine } from "./text";

const clipping = definePageModule<ClippingPage>(new URL("./clipping.page.ts", import.meta.url));
const excerptSchema = z.object({ html: z.string(), base: z.string() });
const convertLimitMs = 60_000;

function convertApart(conversion: Conversion): Promise<Converted> {
  const worker = new Worker(new URL("./convert.worker.ts", import.meta.url).href);
  const { promise, resolve, reject } = Promise.withResolvers<Converted>();
  const fail = (cause: string): void => reject(new UserError(`Cannot turn this page into Markdown: ${cause}`));
  const timer = setTimeout(fail, convertLimitMs, "it takes too long");
  worker.onmessage = ({ data }) => (typeof data === "string" ? fail(data) : resolve(data));
  worker.onerror = ({ message }) => fail(message);
  worker.postMessage(conversion);
  return promise.finally(() => {
    clearTimeout(timer);
    worker.terminate();
  });
}

/** The selection, or nothing. Keys go on once it has been read. */
export async function selectedMarkdown(page: WebBuffer): Promise<string> {
  const excerpt = excerptSchema.optional().parse(await clipping.in(await page.focusedDocument()).selected());
  return excerpt?.html ? (await background(convertApart({ ...excerpt, article: false }))).markdown : "";
}

export async function openArticle(page: WebBuffer): Promise<TextBuffer> {
  const { top } = (await page.focusedDocument()).frame;
  if (!top || page.failed) throw new UserError("This page has not loaded");
  const { url, title: pageTitle } = page;
  const excerpt = excerptSchema.parse(await clipping.in(top).whole());
  const { markdown, byline = "", ...found } = await convertApart({ ...excerpt, article: true });
  if (!markdown) throw new UserError("No article was found in this page");
  const title = found.title || pageTitle;
  const credit = [plainLine(byline), link(URL.parse(url)?.host || "Source", url)].filter(Boolean).join(", ");
  const buffer = createTextBuffer({
    name: `${title
      .replace(/[\s/\p{Cc}]+/gu, " ")
      .trim()
      .slice(0, 60)}.md`,
    text: `# ${plainLine(title)}\n\n${credit}\n\n${markdown}\n`,
    opener: page,
    modes: ["markdown-mode"],
  });
  buffer.nosave = page.nosave;
  showBuffer(
    buffer,
    [currentPane(), ...panesOf(page)].find((pane) => pane.buffer === page),
  );
  return buffer;
}
