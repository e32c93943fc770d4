import { definePageModule, fromDocument, type WebBuffer, z } from "keel/core";
import type { HeadingsPage } from "./protocol";

export interface Heading {
  readonly buffer: WebBuffer;
  /** 0 for the page's highest level. */
  readonly depth: number;
  readonly text: string;
  show(): Promise<void>;
}

export const page = definePageModule<HeadingsPage>(new URL("./headings.page.ts", import.meta.url));

const listSchema = z.array(z.object({ level: z.number(), text: z.string() }));

/** The headings of a page, and after them those of its iframes. */
export async function outlineOf(buffer: WebBuffer): Promise<Heading[]> {
  const { frame } = await buffer.focusedDocument();
  const lists = frame.documentsFromTop.map(async (document) => {
    const found = listSchema.catch([]).parse(await fromDocument(document, page.in(document).list()));
    const levels = [...new Set(found.map(({ level }) => level))].sort((a, b) => a - b);
    return found.map(
      ({ level, text }, index): Heading => ({
        buffer,
        text,
        depth: Math.min(levels.indexOf(level), 5),
        async show() {
          await buffer.show();
          await page.in(document).goTo(index);
        },
      }),
    );
  });
  return (await Promise.all(lists)).flat();
}
