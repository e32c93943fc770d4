import { defineSetting, setting, z } from "keel/core";
import { projectTrust } from "./trust";
import type { VcsName, VcsOptions } from "./vcs/types";

declare module "keel/core" {
  interface FeatureSettings {
    legitGit: string[];
    legitMercurial: string[];
    legitFossil: string[];
    legitVcsOrder: VcsName[];
    legitRecentCommits: number;
    legitLogPageSize: number;
    legitBranchOrder: string;
    legitDiffArgs: string[];
    legitVerbose: boolean;
    legitAutoRefresh: boolean;
    legitChangeMarks: boolean;
  }
}

const words = z.array(z.string().min(1));
const positive = z.int().min(1);

for (const [name, title, program] of [
  ["legitGit", "Git", "git"],
  ["legitMercurial", "Mercurial", "hg"],
  ["legitFossil", "Fossil", "fossil"],
] as const) {
  defineSetting({
    name,
    doc: `The name or path of ${title}'s program, followed by any arguments that every call starts with.`,
    schema: words.min(1),
    default: [program],
  });
}

defineSetting({
  name: "legitVcsOrder",
  doc: "The version control systems to look for. In a folder that several manage, the first wins.",
  schema: z.array(z.enum(["git", "fossil", "hg"])),
  default: ["git", "fossil", "hg"],
});
defineSetting({
  name: "legitRecentCommits",
  doc: "How many recent commits the status lists.",
  schema: positive,
  default: 10,
});
defineSetting({
  name: "legitLogPageSize",
  doc: "How many commits a page of the log has.",
  schema: positive,
  default: 200,
});
defineSetting({
  name: "legitBranchOrder",
  doc: "The field of git for-each-ref by which branches are offered. A leading minus reverses the order.",
  schema: z.string().min(1),
  default: "-creatordate",
});
defineSetting({
  name: "legitDiffArgs",
  doc: "More arguments for Git's diffs, such as --histogram or -U5.",
  schema: words,
  default: [],
});
defineSetting({
  name: "legitVerbose",
  doc: "Whether the process log also has the commands that only read, and the patches that were applied.",
  schema: z.boolean(),
  default: false,
});

defineSetting({
  name: "legitAutoRefresh",
  doc: "Whether the status follows changes that other programs make.",
  schema: z.boolean(),
  default: true,
});
defineSetting({
  name: "legitChangeMarks",
  doc: "Whether a file's gutter marks the lines that differ from Git's index.",
  schema: z.boolean(),
  default: true,
});

export function vcsOptions(): VcsOptions {
  return {
    trust: projectTrust,
    programs: { git: setting("legitGit"), hg: setting("legitMercurial"), fossil: setting("legitFossil") },
    order: setting("legitVcsOrder"),
    recentCommits: setting("legitRecentCommits"),
    branchOrder: setting("legitBranchOrder"),
    diffArgs: setting("legitDiffArgs"),
    verbose: setting("legitVerbose"),
  };
}
