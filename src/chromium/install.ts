import { UserError } from "../core/errors";
import { whichProgram } from "../store/program";

/** Package managers, each with the commands that install what follows them. */
const managers: [program: string, ...commands: string[][]][] = [
  ["apt-get", ["update"], ["install", "-y", "--no-install-recommends"]],
  ["dnf", ["install", "-y"]],
  ["pacman", ["-S", "--needed", "--noconfirm"]],
  ["zypper", ["install", "-y"]],
  ["apk", ["add"]],
];

/** Installs system packages: at once as root, after asking otherwise. Where that cannot be, says what to install. */
export function installPackages(packages: readonly string[]): void {
  const names = packages.join(" ");
  const [program, ...commands] = managers.find(([name]) => whichProgram(name)) ?? [];
  const byHand = new UserError(
    program
      ? `Missing ${names}; run: sudo ${program} ${commands.at(-1)?.join(" ")} ${names}`
      : `Missing ${names}; install it with your package manager`,
  );
  const isRoot = process.getuid?.() === 0;
  if (!program) throw byHand;
  if (
    !isRoot &&
    !(process.stdin.isTTY && whichProgram("sudo") && confirm(`Keel needs ${names}. Install with sudo ${program}?`))
  )
    throw byHand;

  console.error(`keel: installing ${names}`);
  const results = commands.map((args, index) =>
    Bun.spawnSync([...(isRoot ? [] : ["sudo"]), program, ...args, ...(index === commands.length - 1 ? packages : [])], {
      stdio: ["inherit", 2, 2],
      env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
    }),
  );
  if (!results.at(-1)?.success) throw byHand;
}
