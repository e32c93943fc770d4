// Searching one buffer, of either kind.

import {
  type Buffer,
  definePageModule,
  fromDocument,
  ignore,
  isTextBuffer,
  isWebBuffer,
  type PageDocument,
  type TextBuffer,
  themeCss,
  type WebBuffer,
  z,
} from "keel/core";
import type { SearchPage } from "./protocol";

export interface Match {
  readonly buffer: Buffer;
  readonly context: string;
  /** The same for this match when the search is made again. */
  readonly place: string;
  /** Scrolls to it. */
  reveal(): Promise<void>;
  /** Leaves the user there. */
  select(): Promise<void>;
}

export interface Searcher {
  /** The matches from the view onwards, and then those before it. */
  find(text: string): Promise<Match[]>;
  clear(goBack: boolean): Promise<void>;
}

const page = definePageModule<SearchPage>(new URL("./search.page.ts", import.meta.url));
const limit = 1000;
const foundSchema = z.array(z.object({ context: z.string(), passed: z.boolean() }));

/** Literal text, in which a space stands for any white space, and case counts only if there is a capital. */
function patternOf(text: string): RegExp {
  const source = text.split(/\s+/).map(RegExp.escape).join("\\s+");
  return new RegExp(text.trim() ? source : "(?!)", text === text.toLowerCase() ? "giu" : "gu");
}

function inEach<T>(buffer: WebBuffer, work: (document: PageDocument) => Promise<T>): Promise<(T | undefined)[]> {
  const documents = buffer.frame?.documentsFromTop ?? [];
  return Promise.all(documents.map((document) => fromDocument(document, work(document))));
}

export async function clearMarks(buffer: WebBuffer, goBack = false): Promise<void> {
  await inEach(buffer, (document) => page.in(document).clear(goBack));
}

async function pageSearcher(buffer: WebBuffer): Promise<Searcher> {
  await buffer.focusedDocument();
  await inEach(buffer, (document) => page.in(document).begin());
  let revealed: PageDocument | undefined;
  const matchAt = (document: PageDocument, index: number, context: string): Match => ({
    buffer,
    context,
    place: `${document.uniqueContextId} ${index}`,
    async reveal() {
      if (revealed && revealed !== document) page.in(revealed).reveal().catch(ignore);
      revealed = document;
      await page.in(document).reveal(index).catch(ignore);
    },
    async select() {
      await page.in(document).select(index);
      document.frame.focused = document;
    },
  });
  return {
    async find(text) {
      const { source, flags } = patternOf(text);
      const lists = await inEach(buffer, async (document) =>
        foundSchema
          .parse(await page.in(document).find(source, flags, limit, themeCss()))
          .map(({ context, passed }, index) => ({ passed, match: matchAt(document, index, context) })),
      );
      return lists
        .flatMap((list) => list ?? [])
        .sort((a, b) => Number(a.passed) - Number(b.passed))
        .map(({ match }) => match);
    },
    clear: (goBack) => clearMarks(buffer, goBack),
  };
}

function textSearcher(buffer: TextBuffer): Searcher {
  const { text } = buffer;
  const origin = buffer.point.position;
  const matchAt = (index: number): Match => {
    const before = text
      .slice(Math.max(0, index - 40), index)
      .split("\n")
      .at(-1);
    const go = async (): Promise<void> => void buffer.point.moveTo(index);
    return {
      buffer,
      context: `${before}${text.slice(index, index + 140).split("\n")[0]}`.trim(),
      place: `${index}`,
      reveal: go,
      select: go,
    };
  };
  return {
    find: async (wanted) => [...text.matchAll(patternOf(wanted)).take(limit)].map(({ index }) => matchAt(index)),
    clear: async (goBack) => void (goBack && buffer.point.moveTo(origin)),
  };
}

export async function searcherFor(buffer: Buffer): Promise<Searcher | undefined> {
  if (isWebBuffer(buffer)) return pageSearcher(buffer);
  return isTextBuffer(buffer) ? textSearcher(buffer) : undefined;
}
