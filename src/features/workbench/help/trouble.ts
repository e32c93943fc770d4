// The debugger page, system information and bug reports.

import {
  configure,
  defineCommand,
  defineSetting,
  detached,
  echo,
  errorMessage,
  listWindows,
  onMessage,
  openPage,
  openUrl,
  setting,
  UserError,
  warn,
  writeClipboard,
  z,
} from "keel/core";
import { helpPage } from "./page";
import { systemInformation } from "./system-information";

declare module "keel/core" {
  interface FeatureSettings {
    debugOnError: boolean;
    bugReportUrl: string;
  }
}

defineSetting({
  name: "debugOnError",
  doc: "Whether a fault in code opens a page with its stack.",
  schema: z.boolean(),
  default: false,
});

defineSetting({
  name: "bugReportUrl",
  doc: "Where report-bug files a new issue, with %s for the report. If empty, the report is shown and copied.",
  schema: z.string().refine((url) => url === "" || URL.canParse(url), "Not a URL"),
  default: "",
});

helpPage("debugger", "Debugger", async () => (await import("./trouble-pages")).debuggerPage);
helpPage("system", "System information", async () => (await import("./trouble-pages")).systemPage);
helpPage("bug-report", "Bug report", async () => (await import("./trouble-pages")).reportPage);

defineCommand({
  name: "toggle-debug-on-error",
  doc: "Make faults in code open a page with their stack, or stop that.",
  run: () => {
    configure({ debugOnError: !setting("debugOnError") });
    echo(`Debugging on error is ${setting("debugOnError") ? "on" : "off"}`);
  },
});

let opening = false;

onMessage(({ level, error }) => {
  // A fault that showing the page causes must not show it again.
  if (level !== "error" || error instanceof UserError || opening) return;
  if (!setting("debugOnError") || listWindows().length === 0) return;
  opening = true;
  detached(() => openPage("debugger"))
    .catch((failure) => warn(`Cannot open the debugger: ${errorMessage(failure)}`))
    .finally(() => {
      opening = false;
    });
});

defineCommand({
  name: "show-system-information",
  doc: "Show the versions of Keel and of what it runs on, and copy them.",
  run: async () => {
    const text = await systemInformation();
    await openPage("system");
    await writeClipboard(text);
    echo("Copied the system information");
    return text;
  },
});

defineCommand({
  name: "report-bug",
  doc: "Start a bug report that has the system's details and the last fault.",
  run: async () => {
    const report = await (await import("./trouble-pages")).bugReport();
    const tracker = setting("bugReportUrl");
    const url = tracker.replace("%s", () => encodeURIComponent(report.toWellFormed()));
    await (tracker ? openUrl(url, { where: "new" }) : openPage("bug-report"));
    if (tracker.includes("%s")) return report;
    await writeClipboard(report);
    echo("Copied the report");
    return report;
  },
});
