import { UserError } from "../core/errors";

const names = ["chromium", "chromium-browser", "google-chrome-stable", "google-chrome"];
const debianBinary = "/usr/lib/chromium/chromium";
const places = [
  debianBinary,
  "/usr/lib64/chromium-browser/chromium-browser",
  "/opt/google/chrome/chrome",
  "/snap/bin/chromium",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

export function locateChromium(): string | undefined {
  const named = process.env.KEEL_CHROMIUM;
  for (const candidate of named ? [named] : [...names, ...places]) {
    const path = Bun.which(candidate, { PATH: process.env.PATH });
    // Debian's launcher script takes a tenth of Keel's start, for flags that Keel sets itself or overrides.
    if (path === "/usr/bin/chromium" && !named) return Bun.which(debianBinary) ?? path;
    if (path) return path;
  }
  return undefined;
}

export function findChromium(): string {
  const path = locateChromium();
  if (path) return path;
  const named = process.env.KEEL_CHROMIUM;
  throw new UserError(
    named
      ? `KEEL_CHROMIUM names ${named}, which is not a program`
      : "Chromium is not installed; install the chromium package, or name a browser in KEEL_CHROMIUM",
  );
}
