/** Markup, with the URL that its links are relative to. */
export interface Excerpt {
  html: string;
  base: string;
}

export interface ClippingPage {
  whole(): Excerpt;
  /** What is selected, in the page or in its focused field; never a password. */
  selected(): Excerpt | undefined;
}

export interface Conversion extends Excerpt {
  /** Whether to pick the article out of a whole page. */
  article: boolean;
}

export interface Converted {
  markdown: string;
  title?: string;
  byline?: string;
}
