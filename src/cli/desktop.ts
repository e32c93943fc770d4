// `--register`: makes Keel a desktop application, and the default browser.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../core/errors";
import { abbreviatePath, configPath, dataPath, keelRoot } from "../store/paths";
import { runProgramSync, whichProgram } from "../store/program";
import { readFileBytes } from "../store/read";
import { writeFileSafely } from "../store/write";

const webTypes = ["x-scheme-handler/http", "x-scheme-handler/https", "text/html", "application/xhtml+xml"];

const escaped = (value: string): string => value.replaceAll("\\", "\\\\").replaceAll("\n", "\\n");

/** Quotes only where it must, as xdg-open splits the line at blanks and keeps the quotes. */
function execArgument(path: string): string {
  const quoted = /^[\w/.@+-]+$/.test(path) ? path : `"${path.replace(/["`$\\]/g, "\\$&")}"`;
  return escaped(quoted.replaceAll("%", "%%"));
}

function runIfPresent(program: string, ...args: string[]): void {
  if (whichProgram(program)) runProgramSync([program, ...args], { limitMs: 20_000 });
}

/** Returns what was done. */
export function registerDesktop(): string {
  if (process.platform !== "linux") throw new UserError("--register works only on Linux");
  const entry = dataPath("../applications/keel.desktop");
  const icon = dataPath("../icons/hicolor/256x256/apps/keel.png");
  writeFileSafely(icon, readFileBytes(join(keelRoot, "src/shell/client/icon.png")));
  // After `--`, a link that begins with a dash cannot pose as a flag.
  writeFileSafely(
    entry,
    `[Desktop Entry]
Type=Application
Name=Keel
GenericName=Web Browser
Comment=Browse, edit and commit from the keyboard
Exec=${execArgument(join(keelRoot, "bin/keel"))} -- %U
Icon=${escaped(icon)}
Terminal=false
StartupWMClass=keel
Categories=Network;WebBrowser;
MimeType=${webTypes.join(";")};
`,
  );
  const wrote = `Wrote ${abbreviatePath(entry)}`;
  if (!whichProgram("xdg-mime")) throw new UserError(`${wrote}, but setting the default browser needs xdg-utils`);
  // Some versions of xdg-mime do not make the folder that they write to.
  mkdirSync(configPath(".."), { recursive: true });
  const { code, stderr } = runProgramSync(["xdg-mime", "default", "keel.desktop", ...webTypes]);
  if (code !== 0) throw new UserError(`${wrote}, but xdg-mime failed: ${stderr.toString().trim()}`);
  runIfPresent("update-desktop-database", dataPath("../applications"));
  // Some desktops keep a default of their own.
  if (process.env.XDG_CURRENT_DESKTOP) runIfPresent("xdg-settings", "set", "default-web-browser", "keel.desktop");
  return `${wrote}, and made Keel the default browser`;
}
