// Opening legit's buffers and moving about in them.

import { arg, currentBuffer, defineCommand, findMethod, press, readKey, redraw, z } from "keel/core";
import { menuState, switchesArg, toggleSwitch } from "../menus";
import { commandsOf, sessions, text } from "./define";

const status = (): typeof import("../status") => require("../status");
const log = (): typeof import("../log") => require("../log");
const files = (): typeof import("../file-views") => require("../file-views");
const help = (): typeof import("../help") => require("../help");
const moving = (): typeof import("../moving") => require("../moving");

const anywhere = commandsOf();
const inLegit = commandsOf("legit-mode");
const inStatus = commandsOf("legit-status-mode");
const inDiff = commandsOf("legit-diff-mode");
const inLog = commandsOf("legit-log-mode");
const count = arg.count();
const file = arg.file().optional();
const switches = switchesArg("l");

defineCommand({
  name: "legit-status",
  doc: "Show the state of a repository, beside the diff of the row under the cursor; or close both again.",
  args: { directory: arg.directory("Repository").optional() },
  run: ({ directory }, { interactive }) =>
    sessions().withSession(
      (session) => {
        const open = session.front === session.pages.get("status") && session.owns(currentBuffer());
        return interactive && open && !directory ? session.close() : status().openStatus(session);
      },
      { path: directory, ask: interactive },
    ),
});

inLegit("legit-refresh", "Read the repository again.", {}, (session) => session.refresh());
inLegit("legit-quit", "Close both panes, and put back those that were there before.", {}, (session) => session.close());
commandsOf("legit-base-mode")("delete-pane", "Close both of legit's panes.", {}, (session) => session.close());
inLegit("legit-back", "Go back to the status if it is open, or else close legit.", {}, (session) =>
  session.pages.has("status") ? status().openStatus(session) : session.close(),
);
commandsOf("legit-base-mode")(
  "next-pane",
  "Move between the list and the diff. Later keys wait for the diff.",
  { count },
  (_, args, invocation) => findMethod("next-pane", [])?.run(args, invocation),
);

inLegit("legit-next", "Move to the next item, and show it.", { count }, (session, args) =>
  moving().step(session, args.count),
);
inLegit("legit-previous", "Move to the previous item, and show it.", { count }, (session, args) =>
  moving().step(session, -args.count),
);
inStatus("legit-next-header", "Move to the next section's heading.", { count }, (session, args) =>
  moving().stepSection(session, args.count),
);
inStatus("legit-previous-header", "Move to the previous section's heading.", { count }, (session, args) =>
  moving().stepSection(session, -args.count),
);
inStatus("legit-toggle-section", "Fold or unfold this section.", {}, (session) => status().toggleSection(session));
inLegit("legit-visit", "Close legit and open this row's file. On a commit, move into its diff.", {}, (session) =>
  moving().visitRow(session),
);
inDiff("next-line", "Move a line of the diff down.", { count }, (session, args) =>
  moving().stepLine(session, args.count),
);
inDiff("previous-line", "Move a line of the diff up.", { count }, (session, args) =>
  moving().stepLine(session, -args.count),
);
inDiff("legit-goto-next-hunk", "Move to the next hunk.", { count }, (session, args) =>
  moving().stepHunk(session, args.count),
);
inDiff("legit-goto-previous-hunk", "Move to the previous hunk.", { count }, (session, args) =>
  moving().stepHunk(session, -args.count),
);
inDiff("legit-jump-to-hunk", "Close legit and open the file at this line of the diff.", {}, (session) =>
  moving().visitHunk(session),
);

anywhere(
  "legit-commits-log",
  "Show the history of the current branch, a page at a time.",
  { switches },
  (session, query) => log().openLog(session, query),
);
anywhere(
  "legit-log-other",
  "Show the history of a branch, tag or range.",
  { revision: text("Revision"), switches },
  (session, args) => log().openLogOf(session, args.revision, args.switches),
);
anywhere(
  "legit-log-all",
  "Show the history of all references, or of all branches, as a graph.",
  { scope: z.enum(["all", "branches"]).default("all"), switches },
  (session, query) => log().openLog(session, query),
);
anywhere(
  "legit-reflog",
  "List where the current branch, or another reference, has been.",
  { reference: text("Reference") },
  (session, { reference }) => log().openReflog(session, reference),
);
anywhere("legit-commits-log-last-page", "Show the oldest page of the history.", {}, (session) =>
  log().turnPage(session, () => "last"),
);
inLog("legit-commits-log-first-page", "Show the newest page.", {}, (session) => log().turnPage(session, () => 0));
inLog("legit-commits-log-next-page", "Show the page of older commits.", {}, (session) =>
  log().turnPage(session, (page) => page + 1),
);
inLog("legit-commits-log-previous-page", "Show the page of newer commits.", {}, (session) =>
  log().turnPage(session, (page) => page - 1),
);

for (const [name, doc, action] of [
  ["legit-log-file", "Show the commits that changed this file, through renames.", "logFile"],
  ["legit-blame", "Show which commit last changed each line of this file.", "blameFile"],
  [
    "legit-browse-remote",
    "Open this line, or the selected lines, on the site that hosts the repository.",
    "browseRemote",
  ],
] as const) {
  defineCommand({
    name,
    doc,
    args: { file },
    run: (args) => sessions().withSession((session) => files()[action](session, args.file), { path: args.file }),
  });
}

anywhere(
  "legit-process-log",
  "List the commands that legit has run, with their output and exit status.",
  {},
  (session) => help().openJournal(session),
);

for (const [name, mode, what] of [
  ["legit-help", "legit-base-mode", "this buffer, and legit's settings"],
  ["legit-logs-help", "legit-log-mode", "the log"],
  ["commit-help", "legit-commit-mode", "a commit message"],
  ["rebase-help", "legit-rebase-mode", "a rebase plan"],
] as const) {
  commandsOf(mode)(name, `List the keys of ${what}.`, {}, (session) => help().showHelp(session, name === "legit-help"));
}

inLegit("legit-context-menu", "Open the menu of what can be done with this row.", {}, (session) =>
  (require("../popup") as typeof import("../popup")).openPopup(session),
);

defineCommand({
  name: "legit-dispatch",
  doc: "Show the menu of legit's menus, and take a key from it.",
  mode: "legit-mode",
  run: async () => {
    menuState.dispatching = true;
    const key = await readKey().finally(() => {
      menuState.dispatching = false;
      redraw();
    });
    await press([key]);
  },
});

defineCommand({
  name: "legit-switch",
  doc: "Turn a switch of a menu on or off, and stay in that menu.",
  mode: "legit-mode",
  args: { menu: arg.string("Menu key"), option: arg.string("Switch") },
  available: () => false,
  run: ({ menu, option }) => toggleSwitch(menu, option),
});

defineCommand({
  name: "legit-menu-choose",
  doc: "Press the keys of an entry in the open menu, as a click on it does.",
  mode: "legit-mode",
  args: { keys: arg.string("Keys") },
  available: () => false,
  run: ({ keys }) => press(keys),
});
