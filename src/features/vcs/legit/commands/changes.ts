// Staging, discarding, committing and stashing.

import { arg, z } from "keel/core";
import { switchesArg } from "../menus";
import { commandsOf, confirmed, flag, text, texts } from "./define";

const staging = (): typeof import("../staging") => require("../staging");
const hunks = (): typeof import("../hunks") => require("../hunks");
const conflicts = (): typeof import("../conflicts") => require("../conflicts");
const commit = (): typeof import("../commit") => require("../commit");
const message = (): typeof import("../message") => require("../message");
const stash = (): typeof import("../stash") => require("../stash");

const anywhere = commandsOf();
const inDiff = commandsOf("legit-diff-mode");
const inMessage = commandsOf("legit-commit-mode");
const files = texts("Files, from the repository's root");

anywhere(
  "legit-stage-file",
  "Stage this file, the selected files or this section. On a stash, pop it.",
  { files },
  (session, args) => staging().stageFiles(session, args.files),
);
anywhere("legit-unstage-file", "Unstage this file, the selected files or this section.", { files }, (session, args) =>
  staging().unstageFiles(session, args.files),
);
anywhere(
  "legit-discard-file",
  "Throw away the changes to this file, the selected files or this section, keeping a copy. On a stash, drop it.",
  { files, confirmed },
  (session, args) => staging().discardFiles(session, args.files, args.confirmed),
);
anywhere(
  "legit-stage-all",
  "Stage the changes to all tracked files; with a prefix, untracked files too.",
  { untracked: arg.prefix() },
  (session, { untracked }) => staging().stageAll(session, untracked !== undefined),
);
anywhere("legit-unstage-all", "Unstage everything.", {}, (session) => staging().unstageAll(session));
anywhere(
  "legit-undo-discard",
  "Bring back what was last discarded. With a count, what was discarded that many times ago.",
  { count: arg.count() },
  (session, { count }) => staging().undoDiscard(session, count),
);
anywhere(
  "legit-ignore",
  "Add a pattern to .gitignore, or to the list that only this clone has.",
  { pattern: text("Pattern"), private: flag("Only in this clone") },
  (session, args) => staging().ignorePattern(session, args.pattern, !args.private),
);

inDiff("legit-stage-hunk", "Stage this hunk, or the selected lines.", {}, (session) =>
  hunks().applyChoice(session, "stage"),
);
inDiff("legit-unstage-hunk", "Unstage this hunk, or the selected lines.", {}, (session) =>
  hunks().applyChoice(session, "unstage"),
);
inDiff("legit-stage-region", "Stage the selected lines.", { region: arg.region() }, (session, args) =>
  hunks().applyChoice(session, "stage", args),
);
inDiff("legit-unstage-region", "Unstage the selected lines.", { region: arg.region() }, (session, args) =>
  hunks().applyChoice(session, "unstage", args),
);
inDiff(
  "legit-discard-hunk",
  "Throw away this hunk, or the selected lines, keeping a copy.",
  { confirmed },
  (session, args) => hunks().applyChoice(session, "discard", args),
);

anywhere(
  "legit-resolve-conflict",
  "Settle this row's conflicted file by choosing a side; in the file itself, the conflict at the point.",
  { side: z.enum(["ours", "theirs", "both"]).optional(), files },
  (session, args) => conflicts().resolveConflict(session, args.side, args.files),
);

const switches = switchesArg("c");
const composing = { message: text("Message"), switches };

anywhere("legit-commit", "Write a message, beside the staged diff, and commit.", composing, (session, args) =>
  commit().compose(session, args.switches, args.message),
);
anywhere(
  "legit-commit-amend",
  "Add what is staged to the last commit, and edit its message.",
  composing,
  (session, args) => commit().compose(session, ["--amend", ...args.switches], args.message),
);
anywhere("legit-commit-reword", "Edit the last commit's message, and leave its content.", composing, (session, args) =>
  commit().reword(session, args.switches, args.message),
);
anywhere(
  "legit-commit-extend",
  "Add what is staged to the last commit, and leave its message.",
  { switches },
  (session, args) => commit().extend(session, args.switches),
);
anywhere(
  "legit-commit-fixup",
  "Commit what is staged as a fix to an earlier commit, and if asked fold it in at once.",
  { commit: text("Commit"), fold: flag("Fold it in now"), switches },
  (session, args) => commit().fixup(session, args.commit, args.switches, args.fold),
);

inMessage("commit-continue", "Use this message, without its comments.", {}, () => message().finishMessage());
inMessage(
  "commit-abort",
  "Give up this message, after asking. It stays among the earlier messages.",
  { confirmed },
  (_, args) => message().abandonMessage(args.confirmed),
);
inMessage(
  "commit-previous-message",
  "Put in an earlier message or abandoned draft; with a negative count, a later one.",
  { count: arg.count() },
  (_, { count }) => message().recallMessage(count),
);
inMessage("commit-next-message", "Put in a later message or abandoned draft.", { count: arg.count() }, (_, { count }) =>
  message().recallMessage(-count),
);
inMessage("finish-editing", "Use this message, as :wq does in vi.", {}, () => message().finishMessage());
inMessage("save-current-buffer", "Keep this draft among the earlier messages.", {}, () => message().keepDraft());

const which = { stash: text("Stash"), confirmed };

anywhere(
  "legit-stash-push",
  "Put the uncommitted changes aside, under a message.",
  { message: text("Message"), switches: switchesArg("z") },
  (session, args) => stash().pushStash(session, args.message, args.switches),
);
anywhere("legit-stash-pop", "Apply this stash, or the newest, and take it off the list.", which, (session, args) =>
  stash().useStash(session, "pop", args),
);
anywhere(
  "legit-stash-apply",
  "Apply this stash, or the newest, and keep it.",
  { stash: which.stash },
  (session, args) => stash().useStash(session, "apply", args),
);
anywhere("legit-stash-drop", "Take this stash, or the newest, off the list, keeping a copy.", which, (session, args) =>
  stash().useStash(session, "drop", args),
);
