// Small pieces of Markdown, in which a page's text stays text.

export const escapeMarkup = (text: string): string => text.replace(/<(?=[a-z/!?])|&(?=#?\w+;)/gi, "\\$&");

export const plainLine = (text: string): string =>
  escapeMarkup(
    text
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .replace(/[\\`*_[\]]/g, "\\$&"),
  );

/** A link, without the URL's user name and password. */
export function link(title: string, url: string): string {
  const target = url.replace(/^(https?:\/\/)[^/?#]*@/, "$1").replace(/[\s<>]/g, encodeURIComponent);
  return `[${plainLine(title.replace(url, target))}](${target.replace(/[()\\]/g, "\\$&")})`;
}

export function fenced(code: string, language = ""): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code.replace(/\n$/, "")}\n${fence}`;
}

export const quoted = (markdown: string): string => markdown.replace(/^/gm, "> ").replace(/^> $/gm, ">");
