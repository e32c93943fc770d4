// Command lines that the user typed, and the one that tests a project.

import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  abbreviatePath,
  background,
  Cancelled,
  confirm,
  currentBuffer,
  currentInvocation,
  echo,
  isInside,
  isTextBuffer,
  listBuffers,
  promptForString,
  run,
  shellCommand,
  type TextBuffer,
  UserError,
  warn,
} from "keel/core";
import { offerToSave } from "../../workbench/files/index";
import { isTrustedProject, projectRoot, requireTrust } from "../project/index";
import { Job, type JobSpec, jobs } from "./job";

/** The first file that a project has says how it is tested. */
const testers: [file: string, command: string][] = [
  ["bun.lock", "bun run test"],
  ["pnpm-lock.yaml", "pnpm test"],
  ["yarn.lock", "yarn test"],
  ["package.json", "npm test"],
  ["Cargo.toml", "cargo test"],
  ["go.mod", "go test ./..."],
  ["mix.exs", "mix test"],
  ["pom.xml", "mvn test"],
  ["gradlew", "./gradlew test"],
  ["pyproject.toml", "python3 -m pytest"],
  ["pytest.ini", "python3 -m pytest"],
  ["Makefile", "make test"],
];

const lastTests = new Map<string, string>();
let lastJob: JobSpec | undefined;

async function start(spec: JobSpec): Promise<TextBuffer> {
  const job = new Job(spec);
  lastJob = spec;
  await job.show();
  const code = await background(job.done);
  if (!job.buffer.deleted) (code === 0 ? echo : warn)(`${spec.name.slice(2)}: ${job.status}`);
  return job.buffer;
}

export function runShell(command: string, directory: string): Promise<TextBuffer> {
  return start({ name: `$ ${command}`, command: shellCommand(command), directory });
}

/** A program sees only what is on disk. */
export async function saveProject(root: string): Promise<void> {
  const members = listBuffers()
    .filter(isTextBuffer)
    .filter(({ file }) => isInside(file ?? "", root));
  if (currentInvocation()?.interactive) await offerToSave(members);
}

export async function test(root: string, given?: string): Promise<TextBuffer> {
  const guess = testers.find(([file]) => existsSync(join(root, file)))?.[1];
  const usual = lastTests.get(root) ?? (currentBuffer().setting("testCommand") || guess);
  const asks = currentInvocation()?.interactive;
  const command = given ?? (asks ? await promptForString("Test with", { input: usual }) : usual);
  if (!command)
    throw new UserError(`Nothing says how ${abbreviatePath(root)} is tested; give a command, or set testCommand`);
  if (asks && !isTrustedProject(root)) {
    if (!(await confirm(`Tests run the code of ${abbreviatePath(root)}. Trust this project?`))) throw new Cancelled();
    await run("project-trust", root);
  }
  requireTrust(root, "Tests run the project's code");
  lastTests.set(root, command);
  await saveProject(root);
  return runShell(command, root);
}

export async function again(): Promise<TextBuffer> {
  const spec = jobs.get(currentBuffer())?.spec ?? lastJob;
  if (!spec) throw new UserError("No command has been run yet");
  await saveProject(projectRoot(spec.directory));
  return start(spec);
}

export function stop(): void {
  const job =
    jobs.get(currentBuffer()) ?? [...jobs.values()].findLast(({ status }) => /^(running|stopping)/.test(status));
  if (!job) throw new UserError("No command is running");
  job.stop();
}
