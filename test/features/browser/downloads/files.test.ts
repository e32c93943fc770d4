import { expect, test } from "bun:test";
import { safeName } from "../../../../src/features/browser/downloads/files";

test.each([
  ["Résumé 2.pdf", "Résumé 2.pdf"],
  ["../../.bashrc", "_.._.bashrc"],
  [".hidden", "hidden"],
  ["-rf", "rf"],
  ["photo\u202Egpj.exe", "photo_gpj.exe"],
  ["two\nlines.txt", "two_lines.txt"],
  ["..", "download"],
  [`${"é".repeat(300)}.tar.gz`, `${"é".repeat(116)}.tar.gz`],
])("%j is saved as %j", (given, safe) => expect(safeName(given)).toBe(safe));
