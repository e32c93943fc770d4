// Branches, rewriting history, and remotes.

import { arg, defineCommand, echo } from "keel/core";
import { switchesArg } from "../menus";
import { type PlanVerb, planVerbs } from "../modes";
import { commandsOf, confirmed, flag, text, texts } from "./define";

const branches = (): typeof import("../branches") => require("../branches");
const rewrite = (): typeof import("../rewrite") => require("../rewrite");
const plan = (): typeof import("../plan") => require("../plan");
const remotes = (): typeof import("../remotes") => require("../remotes");

const anywhere = commandsOf();
const inPlan = commandsOf("legit-rebase-mode");
const branch = text("Branch");
const revision = text("Revision");
const name = text("Name");
const remote = text("Remote");

anywhere("legit-branch-checkout", "Switch to a local branch.", { branch }, (session, args) =>
  branches().checkout(session, args.branch),
);
anywhere(
  "legit-branch-checkout-remote",
  "Make a local branch that tracks a remote one, and switch to it.",
  { branch },
  (session, args) => branches().checkoutRemote(session, args.branch),
);
anywhere(
  "legit-branch-create",
  "Make a branch at a revision, and switch to it.",
  { name, base: revision },
  (session, args) => branches().create(session, args.name, args.base),
);
anywhere("legit-branch-rename", "Give a branch another name.", { branch, name }, (session, args) =>
  branches().rename(session, args.branch, args.name),
);
anywhere(
  "legit-branch-delete",
  "Delete a branch, asking first if it is not merged.",
  { branch, confirmed },
  (session, args) => branches().remove(session, args.branch, args.confirmed),
);
anywhere(
  "legit-tag-create",
  "Tag this commit, or another.",
  { name, revision, switches: switchesArg("t") },
  (session, args) => branches().tag(session, args.name, args.revision, args.switches),
);
anywhere("legit-tag-delete", "Delete a tag.", { name }, (session, args) => branches().removeTag(session, args.name));

anywhere(
  "legit-merge",
  "Merge a branch into the current one, or abort the merge in progress.",
  { revision, abort: flag("Abort"), switches: switchesArg("m") },
  (session, args) =>
    args.abort ? rewrite().step(session, "abort", "merge") : rewrite().merge(session, args.revision, args.switches),
);
anywhere(
  "legit-reset",
  "Move the current branch to a commit: soft, mixed with the index, or hard with the files too.",
  { mode: arg.choice("Reset", ["mixed", "soft", "hard"]), revision },
  (session, args) => rewrite().reset(session, args.mode, args.revision),
);
anywhere(
  "legit-revert",
  "Undo this commit, or the selected ones, with new commits.",
  { commits: texts("Commits"), switches: switchesArg("V") },
  (session, args) => rewrite().replay(session, "revert", args.commits, args.switches),
);
anywhere(
  "legit-cherry-pick",
  "Copy this commit, or the selected ones, to the current branch.",
  { commits: texts("Commits"), switches: switchesArg("A") },
  (session, args) => rewrite().replay(session, "cherryPick", args.commits, args.switches),
);

const rebasing = { revision, switches: switchesArg("r") };

anywhere(
  "legit-rebase-interactive",
  "Edit the plan of a rebase that starts with this commit.",
  rebasing,
  (session, args) => rewrite().rebaseFrom(session, args.revision, args.switches),
);
anywhere(
  "legit-rebase-onto",
  "Replay the current branch on top of its upstream, or of another revision.",
  rebasing,
  (session, args) => rewrite().rebaseOnto(session, args.revision, args.switches),
);
anywhere("rebase-edit-plan", "Edit the steps that the paused rebase has left.", {}, (session) =>
  rewrite().step(session, "edit-todo", "rebase"),
);

for (const [step, doc] of [
  ["continue", "Go on with the paused"],
  ["skip", "Leave out the commit that stopped the"],
  ["abort", "Give up and undo the"],
] as const) {
  anywhere(`rebase-${step}`, `${doc} rebase, wherever it was begun.`, {}, (session) =>
    rewrite().step(session, step, "rebase"),
  );
  anywhere(`legit-${step}`, `${doc} merge, rebase, cherry-pick, revert or other operation.`, {}, (session) =>
    rewrite().step(session, step),
  );
}

inPlan("rebase-continue", "Run this plan.", {}, () => plan().runPlan());
inPlan("finish-editing", "Run this plan, as :wq does in vi.", {}, () => plan().runPlan());
inPlan("save-current-buffer", "Tell how a plan is run, as it has no file.", {}, () => echo("C-c C-c runs the plan"));
inPlan("rebase-abort", "Throw this plan away. The history stays as it is.", {}, () => plan().abandonPlan(true));
inPlan("rebase-abort-yes-or-no", "Throw this plan away, after asking.", {}, () => plan().abandonPlan(false));
inPlan(
  "rebase-move-line",
  "Move this step later in the plan; with a negative count, earlier.",
  { count: arg.count() },
  (_, { count }) => plan().moveLine(count),
);
inPlan("rebase-move-line-up", "Move this step earlier in the plan.", { count: arg.count() }, (_, { count }) =>
  plan().moveLine(-count),
);

const operand = { operand: text("Command or label") };
for (const [verb, [, doc]] of Object.entries(planVerbs)) {
  const args: Partial<typeof operand> = /exec|label|reset|merge/.test(verb) ? operand : {};
  inPlan(`rebase-mark-line-${verb}`, doc, args as typeof operand, (_, given) =>
    plan().markLine(verb as PlanVerb, given.operand),
  );
}

const pushing = { remote, switches: switchesArg("P") };
const pulling = { switches: switchesArg("F") };

anywhere(
  "legit-push",
  "Push the current branch to the branch of the same name on its default remote.",
  pushing,
  (session, args) => remotes().pushCurrent(session, args.remote, args.switches),
);
anywhere(
  "legit-push-force-with-lease",
  "Overwrite the remote branch, unless it has moved since it was last fetched.",
  pushing,
  (session, args) => remotes().pushCurrent(session, args.remote, ["--force-with-lease", ...args.switches]),
);
anywhere(
  "legit-push-upstream",
  "Push the current branch to its upstream, asking for one if it has none.",
  { upstream: text("Upstream"), switches: pushing.switches },
  (session, args) => remotes().pushUpstream(session, args.upstream, args.switches),
);
anywhere("legit-push-tags", "Push all tags.", pushing, (session, args) =>
  remotes().pushAllTags(session, args.remote, args.switches),
);
anywhere("legit-pull", "Fetch the upstream, and merge or rebase as Git is configured to.", pulling, (session, args) =>
  remotes().pullUpstream(session, args.switches),
);
anywhere(
  "legit-pull-rebase",
  "Fetch the upstream, and replay the local commits on top of it.",
  pulling,
  (session, args) => remotes().pullUpstream(session, ["--rebase", ...args.switches]),
);
anywhere(
  "legit-fetch",
  "Fetch from the upstream's remote, from another, or from all.",
  { remote, all: flag("All remotes"), switches: switchesArg("f") },
  (session, args) => remotes().fetchFrom(session, args.remote, args.all ? ["--all", ...args.switches] : args.switches),
);

defineCommand({
  name: "legit-cancel",
  doc: "Stop the fetch, pull, push or hook that is running. With none, cancel the selection.",
  run: () => (require("../jobs") as typeof import("../jobs")).cancelJobs(),
});
