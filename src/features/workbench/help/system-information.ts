import { availableParallelism, release, totalmem, type } from "node:os";
import {
  abbreviatePath,
  configFiles,
  currentProfile,
  keelRoot,
  locateChromium,
  runProgram,
  version,
  whichProgram,
} from "keel/core";

async function versionOf(program: string | null | undefined): Promise<string> {
  if (!program) return "not found";
  const { stdout } = await runProgram([program, "--version"], { limitMs: 5000 });
  return `${stdout.toString().trim().split("\n")[0] || "unknown version"} (${program})`;
}

/** The versions of Keel and of what it runs on, a line each, as a bug report needs them. */
export async function systemInformation(): Promise<string> {
  const [chromium, git] = await Promise.all([locateChromium(), whichProgram("git")].map(versionOf));
  const { config } = configFiles();
  const { WAYLAND_DISPLAY, DISPLAY } = process.env;
  const facts = {
    Keel: `${version} (${abbreviatePath(keelRoot)})`,
    Bun: Bun.version,
    Chromium: chromium,
    Git: git,
    System: `${type()} ${release()} ${process.arch}`,
    Machine: `${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`,
    Display: WAYLAND_DISPLAY ? "Wayland" : DISPLAY ? "X11" : "none",
    Profile: currentProfile().name,
    Config: config ? abbreviatePath(config) : "none",
  };
  return Object.entries(facts)
    .map(([name, value]) => `${`${name}:`.padEnd(10)}${value}`)
    .join("\n");
}
