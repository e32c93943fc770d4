import { availableParallelism, release, totalmem, type } from "node:os";
import { abbreviatePath, configFiles, currentProfile, keelRoot, locateChromium } from "keel/core";
import { version } from "../../../../package.json";

async function versionOf(program: string | null | undefined): Promise<string> {
  if (!program) return "not found";
  const { stdout } = Bun.spawn([program, "--version"], { stdin: "ignore", stderr: "ignore", timeout: 5000 });
  return `${(await stdout.text()).trim().split("\n")[0] || "unknown version"} (${program})`;
}

/** The versions of Keel and of what it runs on, a line each, as a bug report needs them. */
export async function systemInformation(): Promise<string> {
  const [chromium, git] = await Promise.all([locateChromium(), Bun.which("git")].map(versionOf));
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
