// The encoding that a file says it has.

import { canonicalEncoding } from "./codec";

const atStart = [
  // Python, Ruby and Emacs: a comment in the first two lines.
  /^(?:.*\n)??[ \t\f]*(?:#|;|\/\/|\/\*|%|--|<!--|\.\\").*?\b(?:file)?(?:en)?coding[:=][ \t]*([\w.-]+)/,
  /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.-]+)/,
  /^@charset\s+["']([\w.-]+)/,
  /^\s*<[!?a-z].*?<meta\s[^>]*?charset\s*=\s*["']?([\w.-]+)/is,
  /^"Content-Type: text\/plain; charset=([\w.-]+)/m,
  /^\\usepackage\[([\w-]+)\]\{inputenc\}/m,
];
const modeline = /(?:^|\s)vim?:.*?\b(?:fileencoding|fenc)=([\w-]+)/;

/** Emacs and LaTeX have names of their own. */
function usualName(name: string): string {
  return name
    .toLowerCase()
    .replace(/-(unix|dos|mac)$/, "")
    .replace(/^(iso-)?latin[-_]?1$/, "iso-8859-1")
    .replace(/^(iso|chinese|japanese|korean|cyrillic)-(?=[a-z])/, "")
    .replace(/^cp(125\d)$/, "windows-$1")
    .replace(/^gb[-_]?2312$/, "gbk");
}

export function declaredEncoding(bytes: Buffer): string | undefined {
  const head = bytes.toString("latin1", 0, 2048);
  const tail = bytes.toString("latin1", Math.max(0, bytes.length - 1024));
  const ends = [...head.split("\n", 5), ...tail.trimEnd().split("\n").slice(-5)];
  const matches = [...atStart.map((pattern) => pattern.exec(head)), ...ends.map((line) => modeline.exec(line))];
  const names = matches.flatMap((match) => (match?.[1] ? (canonicalEncoding(usualName(match[1])) ?? []) : []));
  // The declaration was just read as ASCII, so it cannot be true of UTF-16. And UTF-8 holds all of ASCII.
  return names.find((name) => !/^utf-16|ascii$/.test(name));
}
