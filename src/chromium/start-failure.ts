// Why Chromium did not start, and what to do about it. Its log is full of errors that do no harm.

interface Ended {
  readonly program: string;
  readonly dataFolder: string;
  readonly complaints: string;
  /** Its exit status or signal, in words. */
  readonly ending: string;
}

const causes: [sign: RegExp, explain: (found: string, ended: Ended) => string][] = [
  [
    /Missing X server|platform failed to initialize|Failed to connect to Wayland display/i,
    () => `Cannot open display ${process.env.DISPLAY || process.env.WAYLAND_DISPLAY}; try --headless`,
  ],
  [
    /SUID sandbox helper binary was found.*?make sure that (\S+)/,
    (helper) => `Chromium's sandbox helper is not set up; run: sudo chown root ${helper} && sudo chmod 4755 ${helper}`,
  ],
  [
    /No usable sandbox|Failed to move to new (?:PID )?namespace|FATAL.*(?:credentials|namespace_\w+|zygote_host\w+)\.cc|setuid sandbox is not running as root/,
    (_, { program }) =>
      "Chromium's sandbox is refused user namespaces; install its helper (the chromium-sandbox package), or allow " +
      `them: on Ubuntu with an AppArmor profile for ${program}, elsewhere with sysctl user.max_user_namespaces or ` +
      "kernel.unprivileged_userns_clone, in a container with its seccomp profile",
  ],
  [
    /error while loading shared libraries: ([^:\s]+)/,
    (library, { program }) => `${program} lacks the library ${library}; install the package that has it`,
  ],
  [
    /requires the (\S+) snap to be installed/,
    (snap, { program }) => `${program} only starts a Snap that is missing; run: sudo snap install ${snap}`,
  ],
  [
    /remote debugging is disallowed/i,
    () => "A policy forbids remote debugging, which Keel drives Chromium with; remove RemoteDebuggingAllowed from it",
  ],
  [
    /No space left on device|Disk quota exceeded/,
    (_, { dataFolder }) => `Chromium has no room on the disk; free some for ${dataFolder} and the temporary folder`,
  ],
  [/Socket path too long/, () => "The temporary folder's path is too long for Chromium; set TMPDIR to a shorter one"],
  [
    /Failed to create socket directory/,
    () => "Chromium cannot write to the temporary folder; set TMPDIR to one that you may write to",
  ],
  [
    /SingletonLock: (?:Permission denied|Read-only)|(?:Failed to|Cannot) create (?:the )?(?:user )?data directory/i,
    (_, { dataFolder }) => `Chromium cannot write to ${dataFolder}; make it yours, or use --profile nosave`,
  ],
  [
    /profile appears to be in use|Opening in existing browser session|create a ProcessSingleton/,
    (_, { dataFolder }) => `Another Chromium is using ${dataFolder}; quit it, or use --profile nosave`,
  ],
];

/** A line of Chromium's own log starts with its process, its time and its level. */
const logged = /^\[[\d:/.]+:([A-Z]+\d*):[^\]]*\] ?/;

export function startFailure(ended: Ended): string {
  const { program, complaints, ending } = ended;
  for (const [sign, explain] of causes) {
    const match = sign.exec(complaints);
    if (match) return explain(match[1] ?? "", ended);
  }
  const lines = complaints.split("\n").filter((line) => line.trim());
  const fatal = lines.find((line) => logged.exec(line)?.[1] === "FATAL");
  // Where Chromium itself logged nothing, a launcher or the system is speaking.
  const cause = fatal ?? (lines.some((line) => logged.test(line)) ? undefined : lines.at(-1));
  const said = cause ? `: ${cause.replace(logged, "").trim()}` : "";
  return `${program} exited as it started${said} (${ending}); run it by itself to see more, or name another in KEEL_CHROMIUM`;
}
