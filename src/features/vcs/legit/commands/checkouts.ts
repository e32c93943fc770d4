// Bisecting, and work trees.

import { arg } from "keel/core";
import { switchesArg } from "../menus";
import { commandsOf, confirmed, text } from "./define";

const bisect = (): typeof import("../bisect") => require("../bisect");
const worktrees = (): typeof import("../worktrees") => require("../worktrees");
const rewrite = (): typeof import("../rewrite") => require("../rewrite");

const anywhere = commandsOf();
const revision = text("Revision");
const directory = arg.file("Folder").optional();

anywhere(
  "legit-bisect-start",
  "Search for the first bad commit between a bad one and a good one, such as the one under the cursor.",
  { bad: text("Bad commit"), good: text("Good commit"), switches: switchesArg("B") },
  (session, args) => bisect().startBisect(session, args),
);
for (const [verdict, doc] of [
  ["good", "Tell the bisect that the commit being tested is good."],
  ["bad", "Tell the bisect that the commit being tested is bad."],
  ["skip", "Tell the bisect that this commit cannot be tested."],
] as const) {
  anywhere(`legit-bisect-${verdict}`, doc, { revision }, (session, args) =>
    bisect().judge(session, verdict, args.revision),
  );
}
anywhere(
  "legit-bisect-run",
  "Finish the bisect with a shell command, which exits with 0 on a good commit and 125 to skip one.",
  { command: text("Command") },
  (session, args) => bisect().runBisect(session, args.command),
);
anywhere("legit-bisect-reset", "End the bisect, and go back to where it began.", {}, (session) =>
  rewrite().step(session, "abort", "bisect"),
);

anywhere(
  "legit-worktree-add",
  "Check a branch or commit out in a new folder, and show its status.",
  { directory, revision },
  (session, args) => worktrees().addWorktree(session, args),
);
anywhere(
  "legit-worktree-branch",
  "Make a branch, check it out in a new folder, and show its status.",
  { directory, branch: text("Branch"), revision },
  (session, args) => worktrees().branchWorktree(session, args),
);
anywhere("legit-worktree-visit", "Show the status of another worktree.", { directory }, (session, args) =>
  worktrees().visitWorktree(session, args.directory),
);
anywhere(
  "legit-worktree-move",
  "Move another worktree to a new folder.",
  { directory, destination: arg.file("New folder").optional() },
  (session, args) => worktrees().moveWorktree(session, args.directory, args.destination),
);
anywhere(
  "legit-worktree-delete",
  "Delete another worktree that has no changes. Its branch stays.",
  { directory, confirmed },
  (session, args) => worktrees().deleteWorktree(session, args.directory, args.confirmed),
);
