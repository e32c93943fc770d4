// The menus behind prefix keys. Their actions are ordinary key bindings; a switch turns an option on for one action.

import { type Bindings, defineArg, hooks, pendingInput, press, z } from "keel/core";

export interface Menu {
  readonly title: string;
  /** By the key that follows `-`. */
  readonly switches?: Readonly<Record<string, readonly [option: string, label: string]>>;
  readonly actions: Readonly<Record<string, readonly [label: string, command: string, ...args: unknown[]]>>;
}

const noVerify = ["--no-verify", "Skip the hooks"] as const;
const edit = ["--edit", "Edit the message"] as const;
const ffOnly = ["--ff-only", "Only fast-forward"] as const;
const steps = { c: ["Continue", "legit-continue"], s: ["Skip", "legit-skip"], a: ["Abort", "legit-abort"] } as const;

export const menus: Readonly<Record<string, Menu>> = {
  c: {
    title: "Commit",
    switches: {
      a: ["--all", "Stage all first"],
      e: ["--allow-empty", "Allow no changes"],
      n: noVerify,
      s: ["--signoff", "Sign off"],
      S: ["--gpg-sign", "Sign"],
    },
    actions: {
      c: ["Commit", "legit-commit"],
      a: ["Amend", "legit-commit-amend"],
      e: ["Extend", "legit-commit-extend"],
      w: ["Reword", "legit-commit-reword"],
      f: ["Fixup", "legit-commit-fixup"],
      F: ["Fixup and fold in", "legit-commit-fixup", { fold: true }],
    },
  },
  b: {
    title: "Branch",
    actions: {
      b: ["Switch", "legit-branch-checkout"],
      l: ["Switch to a remote's", "legit-branch-checkout-remote"],
      c: ["Create", "legit-branch-create"],
      m: ["Rename", "legit-branch-rename"],
      k: ["Delete", "legit-branch-delete"],
    },
  },
  P: {
    title: "Push",
    switches: {
      f: ["--force-with-lease", "Force"],
      h: noVerify,
      n: ["--dry-run", "Only try"],
      t: ["--follow-tags", "With tags"],
    },
    actions: {
      p: ["To the default remote", "legit-push"],
      u: ["To the upstream", "legit-push-upstream"],
      f: ["Force, with lease", "legit-push-force-with-lease"],
      t: ["All tags", "legit-push-tags"],
    },
  },
  F: {
    title: "Pull",
    switches: { r: ["--rebase", "Rebase"], f: ffOnly, A: ["--autostash", "Stash meanwhile"] },
    actions: {
      p: ["Pull", "legit-pull"],
      u: ["From the upstream", "legit-pull"],
      r: ["Pull and rebase", "legit-pull-rebase"],
    },
  },
  f: {
    title: "Fetch",
    switches: { p: ["--prune", "Drop gone branches"], t: ["--tags", "All tags"] },
    actions: { u: ["From the upstream", "legit-fetch"], a: ["From all remotes", "legit-fetch", { all: true }] },
  },
  l: {
    title: "Log",
    switches: { p: ["--first-parent", "First parents only"], m: ["--no-merges", "Leave out merges"] },
    actions: {
      l: ["Current branch", "legit-commits-log"],
      F: ["Its oldest page", "legit-commits-log-last-page"],
      o: ["Another revision", "legit-log-other"],
      f: ["A file", "legit-log-file"],
      b: ["All branches", "legit-log-all", "branches"],
      a: ["All references", "legit-log-all"],
      r: ["Reflog of the branch", "legit-reflog"],
      H: ["Reflog of HEAD", "legit-reflog", "HEAD"],
    },
  },
  z: {
    title: "Stash",
    switches: {
      u: ["--include-untracked", "Untracked too"],
      k: ["--keep-index", "Keep what is staged"],
      s: ["--staged", "Only what is staged"],
    },
    actions: {
      z: ["Stash", "legit-stash-push"],
      p: ["Pop", "legit-stash-pop"],
      a: ["Apply", "legit-stash-apply"],
      k: ["Drop", "legit-stash-drop"],
    },
  },
  r: {
    title: "Rebase",
    switches: { a: ["--autosquash", "Fold in fixups"], i: ["--interactive", "Edit the plan"], h: noVerify },
    actions: {
      i: ["From this commit", "legit-rebase-interactive"],
      u: ["Onto the upstream", "legit-rebase-onto", "@{upstream}"],
      e: ["Onto a revision", "legit-rebase-onto"],
      c: ["Continue", "rebase-continue"],
      s: ["Skip", "rebase-skip"],
      a: ["Abort", "rebase-abort"],
      p: ["Edit the rest of the plan", "rebase-edit-plan"],
    },
  },
  m: {
    title: "Merge",
    switches: { f: ffOnly, n: ["--no-ff", "Never fast-forward"], s: ["--squash", "Squash"], e: edit },
    actions: { m: ["Merge", "legit-merge"], c: steps.c, a: ["Abort", "legit-merge", { abort: true }] },
  },
  A: {
    title: "Cherry-pick",
    switches: { x: ["-x", "Name the original"], e: edit, n: ["--no-commit", "Only stage"] },
    actions: { A: ["Cherry-pick", "legit-cherry-pick"], ...steps },
  },
  V: {
    title: "Revert",
    switches: { e: edit, n: ["--no-commit", "Only stage"] },
    actions: { V: ["Revert", "legit-revert"], ...steps },
  },
  X: {
    title: "Reset",
    actions: {
      s: ["Soft: only the branch", "legit-reset", "soft"],
      m: ["Mixed: and the index", "legit-reset", "mixed"],
      h: ["Hard: and the files", "legit-reset", "hard"],
    },
  },
  t: {
    title: "Tag",
    switches: { a: ["--annotate", "With a message"], s: ["--sign", "Sign"], f: ["--force", "Replace"] },
    actions: { t: ["Create", "legit-tag-create"], k: ["Delete", "legit-tag-delete"] },
  },
  B: {
    title: "Bisect",
    switches: { p: ["--first-parent", "First parents only"] },
    actions: {
      B: ["Start", "legit-bisect-start"],
      g: ["This one is good", "legit-bisect-good"],
      b: ["This one is bad", "legit-bisect-bad"],
      k: ["Skip this one", "legit-bisect-skip"],
      s: ["Let a command decide", "legit-bisect-run"],
      r: ["End", "legit-bisect-reset"],
    },
  },
  Z: {
    title: "Worktree",
    actions: {
      b: ["For a revision", "legit-worktree-add"],
      c: ["For a new branch", "legit-worktree-branch"],
      g: ["Go to", "legit-worktree-visit"],
      m: ["Move", "legit-worktree-move"],
      k: ["Delete", "legit-worktree-delete"],
    },
  },
  i: {
    title: "Ignore",
    actions: { t: ["In .gitignore", "legit-ignore"], p: ["In this clone only", "legit-ignore", { private: true }] },
  },
};

/** The options that are on in the open menu, and whether the menu of menus is open. */
export const menuState = { switches: new Set<string>(), dispatching: false };
let reopening = false;

export function menuBindings(except = ""): Bindings {
  const offered = Object.entries(menus).filter(([prefix]) => !except.includes(prefix));
  return Object.fromEntries(
    offered.flatMap(([prefix, { actions, switches = {} }]) => [
      ...Object.entries(actions).map(([key, [, ...call]]) => [`${prefix} ${key}`, call.length > 1 ? call : call[0]]),
      ...Object.entries(switches).map(([key, [option]]) => [`${prefix} - ${key}`, ["legit-switch", prefix, option]]),
    ]),
  );
}

/** The argument of a menu's actions: the switches that are on, or those that a caller lists. */
export function switchesArg(prefix: string): z.ZodType<string[]> {
  const options = Object.values(menus[prefix]?.switches ?? {}).map(([option]) => option);
  const ask = (): string[] => options.filter((option) => menuState.switches.delete(option));
  return defineArg(z.array(z.enum(options)), { type: "switches", label: "Switches", implicit: true, ask });
}

export async function toggleSwitch(prefix: string, option: string): Promise<void> {
  if (!menuState.switches.delete(option)) menuState.switches.add(option);
  reopening = true;
  await press(prefix);
}

hooks.key.on("legit's switches end with their menu", () => {
  if (!reopening && !pendingInput().sequence) menuState.switches.clear();
  reopening = false;
});
