import { outcome } from "../cli/support";

const isRoot = process.getuid() === 0;

/** What a command starts with so that Chromium runs as most people's does, in its sandbox. */
export const asOrdinaryUser = isRoot ? ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] : [];

/** Gives a folder to that user. */
export function handOver(folder) {
  if (isRoot) Bun.spawnSync(["chown", "-R", "65534:65534", folder]);
}

export async function succeed(child) {
  const { stdout, stderr, code } = await outcome(child);
  if (code !== 0) throw new Error(`Exit code ${code}: ${stderr}`);
  return stdout.trim();
}
