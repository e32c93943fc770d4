import { homedir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { UserError } from "../core/errors";
import { whichProgram } from "../store/program";
import { confinedFolder } from "./confined";

const names = ["chromium", "chromium-browser", "google-chrome-stable", "google-chrome"];
const flatpaks = ["org.chromium.Chromium", "com.google.Chrome", "io.github.ungoogled_software.ungoogled_chromium"];
const debianBinary = "/usr/lib/chromium/chromium";
const places = [
  debianBinary,
  "/usr/lib64/chromium-browser/chromium-browser",
  "/opt/google/chrome/chrome",
  "/snap/bin/chromium",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

/** Every browser that is installed, also those that another of the same name hides on PATH. */
function* installed(): Generator<string> {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  const exported = [join(homedir(), ".local/share"), "/var/lib"].flatMap((base) =>
    flatpaks.map((id) => join(base, "flatpak/exports/bin", id)),
  );
  const onPath = [...names, ...flatpaks].flatMap((name) => folders.map((folder) => join(folder, name)));
  for (const path of [...onPath, ...places, ...exported]) {
    // Debian's launcher script takes a tenth of Keel's start, for flags that Keel sets itself or overrides.
    if (whichProgram(path)) yield (/^(\/usr)?\/bin\/chromium$/.test(path) && whichProgram(debianBinary)) || path;
  }
}

/** One from Snap or Flatpak is taken only if there is no other, as it cannot reach all of the user's files. */
export function locateChromium(): string | undefined {
  const named = process.env.KEEL_CHROMIUM;
  if (named) return whichProgram(named);
  return installed().find((path) => !confinedFolder(path)) ?? installed().next().value;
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
