import { isUtf8 } from "node:buffer";
import { isolateHistory } from "@codemirror/commands";
import { EditorSelection } from "@codemirror/state";
import { endsWithin, isDirectory, runProgram, type TextBuffer, UserError } from "keel/core";
import { findProgram } from "../project/index";
import { changesBetween, positionWithin } from "./changes";
import { type Formatter, formatHooks } from "./hooks";
import { pathOf } from "./path";
import { usualFormatter } from "./usual";

const limitMs = 10_000;

export async function formatterOf(buffer: TextBuffer): Promise<Formatter | undefined> {
  const chosen = buffer.setting("formatter");
  if (chosen !== "auto") return chosen || undefined;
  const usual = usualFormatter(buffer);
  const missing = Array.isArray(usual) && !findProgram(usual[0], buffer.directory);
  return ((missing || !usual) && (await formatHooks.fallback.run(buffer))) || usual;
}

async function filter(buffer: TextBuffer, [name = "", ...flags]: readonly string[]): Promise<string> {
  const program = findProgram(name, buffer.directory);
  if (!program) throw new UserError(`The formatter ${name} is not on PATH`);
  const { text } = buffer;
  const {
    stdout: output,
    stderr,
    code,
  } = await runProgram([program, ...flags.map((flag) => flag.replaceAll("{file}", () => pathOf(buffer)))], {
    cwd: isDirectory(buffer.directory) ? buffer.directory : undefined,
    input: text,
    limitMs: limitMs + 500,
  });
  const said = Bun.stripANSI(stderr.toString()).trim().split("\n").slice(0, 4).join("\n");
  if (code !== 0) throw new UserError(`${name} failed: ${said || `exit code ${code}`}`);
  if (output.length === 0 && text.trim()) throw new UserError(`${name} printed nothing${said && `: ${said}`}`);
  if (!isUtf8(output)) throw new UserError(`The output of ${name} is not UTF-8`);
  return output.toString();
}

function replaceText(buffer: TextBuffer, text: string): void {
  const before = buffer.text;
  // The file's own line ends are put back when it is saved.
  const list = changesBetween(before, before.includes("\r") ? text : text.replaceAll("\r\n", "\n"));
  if (list.length === 0) return;
  const changes = buffer.state.changes(list);
  const follow = (position: number): number => {
    const around = list.find(({ from, to }) => from < position && position < to);
    if (around)
      return changes.mapPos(around.from, -1) + positionWithin(before.slice(around.from, position), around.insert);
    // A cursor sticks to the word that it ends, or else to what comes after it.
    return changes.mapPos(
      position,
      /\S/.test(before.charAt(position - 1)) && !/\w/.test(before.charAt(position)) ? -1 : 1,
    );
  };
  const { ranges, mainIndex } = buffer.state.selection;
  const selection = EditorSelection.create(
    ranges.map(({ anchor, head }) => EditorSelection.range(follow(anchor), follow(head))),
    mainIndex,
  );
  buffer.dispatch({ changes, selection, annotations: isolateHistory.of("full") });
}

/** What a function does to the buffer before it first waits is its own work: one step, which a failure takes back. */
function call(buffer: TextBuffer, formatter: (buffer: TextBuffer) => unknown): unknown {
  const { text, state } = buffer;
  const end = buffer.beginUndoGroup();
  try {
    return formatter(buffer);
  } catch (error) {
    replaceText(buffer, text);
    buffer.dispatch({ selection: state.selection });
    throw error;
  } finally {
    end();
  }
}

export async function format(buffer: TextBuffer, given?: Formatter): Promise<void> {
  const formatter = given ?? (await formatterOf(buffer));
  if (!formatter)
    throw new UserError(`${buffer.majorMode ?? buffer.name} has no formatter; the formatter setting gives it one`);
  if (!buffer.text.isWellFormed()) throw new UserError("The text has invalid bytes, which formatting would lose");
  const { doc } = buffer.state;
  const work = Promise.resolve(typeof formatter === "function" ? call(buffer, formatter) : filter(buffer, formatter));
  if (!(await endsWithin(work, limitMs))) throw new UserError(`The formatter took more than ${limitMs / 1000} s`);
  const text = await work;
  if (typeof text !== "string" || buffer.deleted) return;
  if (buffer.state.doc !== doc) throw new UserError("The text changed while it was being formatted");
  replaceText(buffer, text);
}
