import { basename, relative } from "node:path";
import {
  abbreviatePath,
  arg,
  type Bindings,
  currentBuffer,
  defineCommand,
  defineKeys,
  defineSetting,
  deleteBuffer,
  echo,
  expandPath,
  isInside,
  isTextBuffer,
  listBuffers,
  prompt,
  promptOne,
  recentBuffers,
  run,
  type Source,
  UserError,
  z,
} from "keel/core";
import { defineSnippetVariable } from "../../editor/snippets/index";
import type { PathIndex } from "./paths";
import { projectRoot } from "./root";
import { projectsThatAre, setFlag } from "./store";
import { projectHooks } from "./trust";

export { listFiles, ripgrepCommand, trackedButIgnored } from "./ripgrep";
export { projectRoot } from "./root";
export { findProgram, isTrustedProject, projectHooks, requireTrust } from "./trust";

declare module "keel/core" {
  interface FeatureSettings {
    projectMarkers: string[];
    projectManifests: string[];
  }
}

defineSetting({
  name: "projectMarkers",
  doc: "The nearest folder that has one of these is a project's root.",
  schema: z.array(z.string()),
  default: [".git", ".hg", ".jj", ".svn", ".fslckout", "_FOSSIL_", ".project", ".projectile"],
});
defineSetting({
  name: "projectManifests",
  doc: "Where no folder has one of projectMarkers, the nearest that has one of these is the root.",
  schema: z.array(z.string()),
  default: [
    "package.json",
    "tsconfig.json",
    "Cargo.toml",
    "go.mod",
    "pyproject.toml",
    "mix.exs",
    "pom.xml",
    "Makefile",
  ],
});

/** A prompt source of a project's files, as absolute paths. It lists them when it is first searched. */
export function projectFileSource(root = projectRoot()): Source<string> {
  const prefix = root.replace(/\/?$/, "/");
  let index: PathIndex | Promise<PathIndex> | undefined;
  const lately = (): string[] =>
    recentBuffers().flatMap((buffer) =>
      isTextBuffer(buffer) && buffer !== currentBuffer() && buffer.file?.startsWith(prefix) ? [buffer.file] : [],
    );
  const search = (input: string): string[] | Promise<string[]> => {
    index ??= import("./paths").then(async ({ indexFiles }) => {
      index = await indexFiles(root);
      return index;
    });
    if (index instanceof Promise) return index.then(() => search(input));
    const found = index.filter(input).map((path) => prefix + path);
    return input.trim() ? found : [...new Set([...lately(), ...found])];
  };
  return {
    name: `Files in ${abbreviatePath(root)}`,
    search,
    columns: [{ name: "File", text: (path) => path.slice(prefix.length) }],
    multiple: true,
    actions: [{ name: "Open in the next pane", run: ([path]) => run("find-file-next-pane", path) }],
  };
}

async function findFileIn(root: string, file?: string): Promise<void> {
  const paths = file
    ? [expandPath(file, root)]
    : await prompt({ label: "Find file", sources: [projectFileSource(root)] });
  for (const path of paths) await run("find-file", path);
}

async function savedProject(label: string): Promise<string> {
  const items = projectsThatAre("saved").map(abbreviatePath);
  if (items.length === 0) throw new UserError("No project is saved yet; project-save keeps this one");
  return expandPath(await promptOne({ label, sources: [{ name: "Projects", items }] }));
}

const project = { project: arg.directory("Project").optional() };
const file = { file: arg.string("File, from the project's root").optional() };

defineCommand({
  name: "project-find-file",
  doc: "Pick from the files of this project that are not ignored.",
  args: { ...file, ...project },
  run: ({ file, project }) => findFileIn(projectRoot(project), file),
});

defineCommand({
  name: "project-switch",
  doc: "Pick a saved project, and then one of its files.",
  args: { ...project, ...file },
  run: async ({ project, file }) => findFileIn(project ?? (await savedProject("Switch to project")), file),
});

defineCommand({
  name: "project-root-directory",
  doc: "List the top folder of this project.",
  args: project,
  run: ({ project }) => run("find-file", projectRoot(project)),
});

defineCommand({
  name: "project-save",
  doc: "Add this project to those that project-switch offers.",
  args: project,
  run: ({ project }) => {
    const root = projectRoot(project);
    setFlag(root, "saved", true);
    echo(`Saved the project ${abbreviatePath(root)}`);
  },
});

defineCommand({
  name: "project-unsave",
  doc: "Take a project off the saved list. Its files stay.",
  args: project,
  run: async ({ project }) => {
    const given = project ?? (await savedProject("Forget project"));
    const root = [given, projectRoot(given)].find((path) => projectsThatAre("saved").includes(path));
    if (!root) throw new UserError(`${abbreviatePath(given)} is not a saved project`);
    setFlag(root, "saved", false);
    echo(`Forgot the project ${abbreviatePath(root)}`);
  },
});

for (const [name, doc, trusted] of [
  ["project-trust", "Let this project's own programs run, and tools that run its code.", true],
  ["project-distrust", "Stop trusting this project.", false],
] as const) {
  defineCommand({
    name,
    doc,
    args: project,
    run: async ({ project }) => {
      const root = projectRoot(project);
      setFlag(root, "trusted", trusted);
      echo(`${abbreviatePath(root)} is ${trusted ? "" : "not "}trusted`);
      await projectHooks.trustChanged.run(root);
    },
  });
}

defineCommand({
  name: "project-kill-buffers",
  doc: "Close the buffers of this project's files and folders, asking about unsaved ones.",
  args: project,
  run: async ({ project }) => {
    const root = projectRoot(project);
    // A scratch buffer has a folder only because Keel was started in one.
    const members = listBuffers()
      .filter(isTextBuffer)
      .filter((buffer) => (buffer.file || buffer.readOnly) && isInside(buffer.file ?? buffer.directory, root));
    let closed = 0;
    for (const buffer of members) if (await deleteBuffer(buffer)) closed++;
    echo(`Closed ${closed} buffer${closed === 1 ? "" : "s"} of ${abbreviatePath(root)}`);
  },
});

const under = (prefix: string): Bindings => ({
  [`${prefix} f`]: "project-find-file",
  [`${prefix} d`]: "project-root-directory",
  [`${prefix} p`]: "project-switch",
  [`${prefix} s`]: "project-save",
  [`${prefix} u`]: "project-unsave",
  [`${prefix} K`]: "project-kill-buffers",
});

defineKeys("base-mode", { cua: under("C-k p"), emacs: under("C-x p"), "vi-normal": under("\\ p") });

defineSnippetVariable("WORKSPACE_FOLDER", ({ directory }) => projectRoot(directory));
defineSnippetVariable("WORKSPACE_NAME", ({ directory }) => basename(projectRoot(directory)));
defineSnippetVariable("RELATIVE_FILEPATH", ({ file }) => file && relative(projectRoot(file), file));
