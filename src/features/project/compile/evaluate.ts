// Runs a piece of a buffer.

import {
  background,
  configPath,
  deleteBuffer,
  echo,
  endsWithin,
  isInside,
  type Region,
  run,
  type TextBuffer,
  UserError,
} from "keel/core";
import { findProgram } from "../project/index";
import { Job } from "./job";

/** Runs standard input, and prints the value of its last statement as the interactive interpreter would. */
const python = `import ast, sys, textwrap
body = ast.parse(textwrap.dedent(sys.stdin.buffer.read().decode()), "<region>").body
last = [body.pop()] if body and isinstance(body[-1], ast.Expr) else []
scope = {"__name__": "__main__"}
exec(compile(ast.Module(body, []), "<region>", "exec"), scope)
exec(compile(ast.Interactive(last), "<region>", "single"), scope)`;

const isScript = (buffer: TextBuffer): boolean =>
  buffer.hasMode("typescript-mode") || buffer.hasMode("javascript-mode");

/** Code for Keel itself is of use only in this process. Any other is kept out of it. */
function isForKeel(buffer: TextBuffer): boolean {
  return !buffer.file || isInside(buffer.file, configPath()) || /\bfrom ["']keel["']/.test(buffer.text);
}

function commandFor(buffer: TextBuffer, code: string): readonly string[] {
  const chosen = buffer.setting("interpreter");
  if (chosen === "auto" && isScript(buffer)) {
    // The folder's own bunfig.toml could preload more than was selected.
    return [process.execPath, "--config=/dev/null", "--no-install", `--print=${code}`];
  }
  const usual = buffer.hasMode("python-mode")
    ? ["python3", "-u", "-c", python]
    : buffer.hasMode("shell-mode")
      ? ["sh"]
      : [];
  const [name, ...flags] = chosen === "auto" ? usual : chosen;
  if (!name) throw new UserError(`${buffer.majorMode} has no interpreter; the interpreter setting gives it one`);
  const program = findProgram(name, buffer.directory);
  if (!program) throw new UserError(`${name} is not on PATH`);
  return [program, ...flags];
}

/** Resolves to the output. One line of it goes to the message area, and more to a buffer. */
export async function evaluate(buffer: TextBuffer, region?: Region): Promise<unknown> {
  const { main } = buffer.state.selection;
  const { from, to } = region ?? (main.empty ? buffer.point.line : main);
  const code = buffer.state.sliceDoc(from, to);
  if (buffer.setting("interpreter") === "auto" && isScript(buffer) && isForKeel(buffer))
    return run("eval-expression", code);
  const job = new Job({
    name: `> ${buffer.name}`,
    command: commandFor(buffer, code),
    directory: buffer.directory,
    input: code,
  });
  const quick = await background(endsWithin(job.done, 1000));
  if (!quick) await job.show();
  const failed = (await job.done) !== 0;
  const output = job.buffer.text.trimEnd();
  if (quick && (failed || output.includes("\n") || output.length > 200)) {
    await job.show();
  } else if (quick) {
    await deleteBuffer(job.buffer);
    echo(output || "No output");
  }
  return output;
}
