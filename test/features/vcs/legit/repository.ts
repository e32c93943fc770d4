// Real repositories for tests, made and checked with the plain programs.

import { chmodSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratch } from "../../../support/scratch";

export const identity = {
  GIT_AUTHOR_NAME: "Ada",
  GIT_AUTHOR_EMAIL: "ada@example.org",
  GIT_COMMITTER_NAME: "Ada",
  GIT_COMMITTER_EMAIL: "ada@example.org",
  GIT_CONFIG_NOSYSTEM: "1",
  HGUSER: "Ada",
  FOSSIL_USER: "ada",
};
Object.assign(process.env, identity);

export const options = () => ({
  programs: { git: ["git"], hg: ["hg"], fossil: ["fossil"] },
  order: ["git", "fossil", "hg"],
  recentCommits: 10,
  branchOrder: "-creatordate",
  diffArgs: [],
  verbose: false,
});

export const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index + 1}\n`).join("");

export class Repository {
  constructor(readonly root = realpathSync(scratch())) {}

  /** Runs a program in the repository, and gives its output byte for byte. */
  attempt(command, { input, env } = {}) {
    const { stdout, stderr, exitCode } = Bun.spawnSync(command, {
      cwd: this.root,
      env: { ...process.env, GIT_EDITOR: "true", ...env },
      stdin: input === undefined ? "ignore" : Buffer.from(input),
    });
    return { bytes: stdout, stderr: stderr.toString(), exitCode };
  }

  exec(...command) {
    const { bytes, stderr, exitCode } = this.attempt(command);
    if (exitCode !== 0) throw new Error(`${command.join(" ")}: ${stderr}`);
    return bytes.toString().trimEnd();
  }

  git(...args) {
    return this.exec("git", ...args);
  }

  path(name) {
    return join(this.root, name);
  }

  write(files) {
    for (const [name, contents] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), contents);
    }
    return this;
  }

  read(name) {
    return readFileSync(this.path(name), "latin1");
  }

  staged(name) {
    return this.attempt(["git", "cat-file", "blob", `:${name}`]).bytes.toString("latin1");
  }

  commit(message, files = {}) {
    this.write(files).git("add", "-A");
    this.git("commit", "-q", "--allow-empty", "-m", message);
    return this;
  }

  hook(name, script) {
    this.write({ [`.git/hooks/${name}`]: `#!/bin/sh\n${script}\n` });
    chmodSync(this.path(`.git/hooks/${name}`), 0o755);
  }

  status() {
    return this.git("-c", "core.quotePath=false", "status", "--porcelain", "-uall").split("\n").filter(Boolean);
  }

  subjects(revision = "HEAD") {
    return this.git("log", "--format=%s", revision).split("\n");
  }

  /** Gives it a bare `origin` that has its main branch. */
  publish() {
    const remote = new Repository();
    remote.git("init", "-q", "--bare", "-b", "main");
    this.git("remote", "add", "origin", remote.root);
    this.git("push", "-q", "-u", "origin", "main");
    return remote;
  }

  clone() {
    const copy = new Repository();
    copy.git("clone", "-q", this.root, ".");
    return copy;
  }
}

/** A Git repository, with `files` as its first commit if they are given. */
export function gitRepository(files) {
  const repository = new Repository();
  repository.git("init", "-q", "-b", "main", "--template=");
  return files ? repository.commit("first", files) : repository;
}

export function mercurialRepository() {
  const repository = new Repository();
  repository.exec("hg", "init");
  return repository;
}

export function fossilRepository() {
  const repository = new Repository();
  const file = join(scratch(), "project.fossil");
  repository.exec("fossil", "init", "--admin-user", "ada", file);
  repository.exec("fossil", "open", file);
  return repository;
}
