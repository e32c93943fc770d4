import { recordFile, UserError } from "keel/core";

export interface Annotation {
  readonly url: string;
  readonly title: string;
  readonly note: string;
  readonly tags: readonly string[];
  /** The passage that the note is about, and the text around it. Without them it is about the whole page. */
  readonly quote?: string;
  readonly before?: string;
  readonly after?: string;
  readonly added?: string;
}

export const annotationFile = recordFile<Annotation>(
  "annotations.rec",
  'Annotations, with an empty line between two. Each has a url. A note or a quote goes on in lines that start with "+".',
  ({ url, title = "", note = "", tags = "", quote, before, after, added }) => {
    if (!url || !URL.canParse(url)) throw new UserError(url ? `Not a URL: ${url}` : 'this annotation has no "url"');
    const list = tags.split(",").flatMap((tag) => tag.trim() || []);
    return { url, title, note, tags: list, quote, before, after, added };
  },
);

/** The annotations of all pages. */
export function listAnnotations(): readonly Annotation[] {
  return annotationFile.list();
}

/** A fragment names a place in a page, unless the site uses it as a path. */
function pageOfUrl(url: string): string {
  return (URL.parse(url)?.href ?? url).replace(/#(?![/!]).*/, "");
}

export function annotationsOf(url: string): Annotation[] {
  const page = pageOfUrl(url);
  return listAnnotations().filter((annotation) => pageOfUrl(annotation.url) === page);
}

/** Tells an annotation from the others, wherever it is moved to in the file. */
export function idOf({ url, quote, before, note, added }: Annotation): string {
  return Bun.hash(JSON.stringify([url, quote, before, note, added])).toString(36);
}
