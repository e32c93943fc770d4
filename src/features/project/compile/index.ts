import {
  arg,
  type Bindings,
  configure,
  currentDirectory,
  currentTextBuffer,
  defineCommand,
  defineKeys,
  defineMode,
  defineSetting,
  type TextBuffer,
  z,
} from "keel/core";
import "../../editor/editing/index";
import { projectRoot } from "../project/index";

declare module "keel/core" {
  interface FeatureSettings {
    testCommand: string;
    interpreter: readonly string[] | "auto";
  }
}

defineSetting({
  name: "testCommand",
  doc: "The shell command that project-test offers. If empty, the project's files decide.",
  schema: z.string(),
  default: "",
});
defineSetting({
  name: "interpreter",
  doc: "The program, with its arguments, whose standard input gets the code of eval-region; or auto.",
  schema: z.union([z.array(z.string()).min(1), z.literal("auto")]),
  default: "auto",
});

const shell = (): typeof import("./shell") => require("./shell");
const project = { project: arg.directory("Project").optional() };
const command = { command: arg.string("Shell command").min(1) };

defineMode<TextBuffer>({
  name: "output-mode",
  doc: "What a program prints. Return visits the file and line that it names.",
  kind: "text-buffer",
  major: true,
  parent: "places-mode",
  label: (buffer) => (require("./job") as typeof import("./job")).jobs.get(buffer)?.status ?? "output",
  keys: {
    "cua emacs vi-normal": { "q | M-q": "quit-pane", f5: "rerun-command", "C-g": "stop-command" },
    "cua emacs": { g: "rerun-command", k: "stop-command" },
  },
});

configure("output-mode", { lineWrapping: true });

defineCommand({
  name: "pipe-command",
  doc: "Run a shell command in this buffer's folder, and show its output in the next pane.",
  args: command,
  run: ({ command }) => shell().runShell(command, currentDirectory()),
});

defineCommand({
  name: "project-run",
  doc: "Run a shell command in this project's top folder, and show its output in the next pane.",
  args: { ...command, ...project },
  run: async ({ command, project }) => {
    const root = projectRoot(project);
    await shell().saveProject(root);
    return shell().runShell(command, root);
  },
});

defineCommand({
  name: "project-test",
  doc: "Run this project's tests, and show their output in the next pane.",
  args: { command: command.command.optional(), ...project },
  run: ({ command, project }) => shell().test(projectRoot(project), command),
});

defineCommand({
  name: "rerun-command",
  doc: "Run this output's shell command again, or else the last one.",
  run: () => shell().again(),
});
defineCommand({
  name: "stop-command",
  doc: "End this output's program, or else the last one. A second time, kill it.",
  run: () => shell().stop(),
});

defineCommand({
  name: "eval-region",
  doc: "Run the selection, or else this line, in its language's interpreter, and show the output.",
  mode: "language-mode",
  args: { region: arg.region().optional() },
  run: ({ region }) => (require("./evaluate") as typeof import("./evaluate")).evaluate(currentTextBuffer(), region),
});

const under = (prefix: string): Bindings => ({
  [`${prefix} c`]: "project-run",
  [`${prefix} t`]: "project-test",
  [`${prefix} r`]: "rerun-command",
});

defineKeys("base-mode", { cua: under("C-k p"), emacs: under("C-x p"), "vi-normal": under("\\ p") });
defineKeys("language-mode", {
  cua: { "C-k return": "eval-region" },
  emacs: { "C-c C-r": "eval-region" },
  "vi-normal": { "\\ r": "eval-region" },
});
