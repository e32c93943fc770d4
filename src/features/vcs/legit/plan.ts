// The buffer in which the plan of an interactive rebase is edited.

import { currentBuffer, promptForString, type TextBuffer, UserError } from "keel/core";
import { insist } from "./choices";
import type { Outcome } from "./editors";
import { type PlanVerb, planVerbs } from "./modes";
import { highlightLine, linesOf, type Page, type Subject } from "./page";
import { ownerOf, type Session } from "./session";
import { commitSubject } from "./subjects";

/** A step that takes a commit: its verb, the commit, and the rest. */
const commitStep = /^(p|pick|r|reword|e|edit|s|squash|f|fixup|d|drop)(?: -[cC])? ([\da-f]{4,})\b/;
const verbFaces: Record<string, string> = { pick: "accent", drop: "error", squash: "keyword", fixup: "keyword" };
const questions: Partial<Record<PlanVerb, string>> = {
  exec: "Shell command",
  label: "Label",
  reset: "Go back to label",
  merge: "Merge label or branch",
};

/** Git's own help is for a plain editor; this names the keys. */
function withHelp(text: string, comment: string): string {
  const end = text
    .split("\n")
    .findIndex(
      (line, at, lines) =>
        line.startsWith(comment) && lines.slice(at).every((rest) => rest === "" || rest.startsWith(comment)),
    );
  const steps = text
    .split("\n")
    .slice(0, end < 0 ? undefined : end)
    .join("\n")
    .trimEnd();
  const help = [
    "C-c C-c runs the plan, from the top down.",
    "C-c C-k gives up. M-p and M-n move a step.",
    "",
    ...Object.entries(planVerbs).map(([verb, [key, doc]]) => `${key}  ${verb.padEnd(7)} ${doc}`),
  ];
  return `${steps}\n\n${help.map((line) => `${comment} ${line}`.trimEnd()).join("\n")}\n`;
}

export class PlanPage implements Page {
  readonly buffer: TextBuffer;
  readonly lasting = true;

  constructor(
    readonly session: Session,
    text: string,
    readonly comment: string,
    readonly outcome: Outcome,
  ) {
    this.buffer = session.makeBuffer("rebase", "legit-rebase-mode", withHelp(text, comment));
    this.edited();
  }

  get lines(): string[] {
    return this.buffer.text.split("\n");
  }

  isStep(line: string | undefined): boolean {
    return line !== undefined && line.trim() !== "" && !line.startsWith(this.comment);
  }

  subject(): Subject | undefined {
    const id = commitStep.exec(this.buffer.point.line.text)?.[2];
    return id ? commitSubject(this.session.vcs, id) : undefined;
  }

  moved(): void {
    highlightLine(this.buffer);
  }

  edited(): void {
    const { properties } = this.buffer;
    properties.clear();
    let from = 0;
    for (const line of this.lines) {
      const verb = this.isStep(line) ? (line.split(" ")[0] ?? "") : "";
      const muted = verb ? (commitStep.exec(line)?.[0].length ?? 0) : line.length;
      properties.put(from, from + verb.length, { face: `bold ${verbFaces[verb] ?? "warning"}` });
      properties.put(from + verb.length, from + muted, { face: "muted" });
      from += line.length + 1;
    }
    this.moved();
  }

  closed(): void {
    this.outcome.closed?.();
  }
}

function currentPlan(): PlanPage {
  const page = ownerOf(currentBuffer())?.pageOf(currentBuffer());
  if (page instanceof PlanPage) return page;
  throw new UserError("No rebase is waiting for this plan");
}

export async function runPlan(): Promise<void> {
  const plan = currentPlan();
  // Git would refuse this too, but only after the plan's buffer had gone.
  const first = plan.lines.find((line) => plan.isStep(line) && !/^d(rop)? /.test(line));
  if (/^(s|squash|f|fixup) /.test(first ?? "") && !plan.session.git("rebasing").stateFile("rebase-merge/done")) {
    throw new UserError("The first commit has none above it to be folded into");
  }
  await plan.outcome.accept(plan.buffer.text);
}

export async function abandonPlan(confirmed: boolean): Promise<void> {
  const plan = currentPlan();
  if (!confirmed) await insist("Give up this plan?");
  await plan.outcome.abandon();
}

function markCommits(plan: PlanPage, verb: PlanVerb): void {
  const { buffer } = plan;
  const [first, last] = linesOf(buffer);
  const changes = plan.lines.slice(first, last + 1).flatMap((text, index) => {
    const { from, to } = buffer.state.doc.line(first + index + 1);
    const [step, , id] = commitStep.exec(text) ?? [];
    if (step) return [{ from, to: from + step.length, insert: `${verb} ${id}` }];
    return verb === "drop" && plan.isStep(text) ? [{ from, to: Math.min(to + 1, buffer.length), insert: "" }] : [];
  });
  if (changes.length === 0) throw new UserError("There is no commit on this line");
  buffer.dispatch({ changes });
  buffer.point.moveToLine(first + 1);
}

/** A step that takes no commit goes below a commit's line, as the commit would be lost if it took its place. */
export async function markLine(verb: PlanVerb, given?: string): Promise<void> {
  const plan = currentPlan();
  const question = questions[verb];
  if (!question && verb !== "break") return markCommits(plan, verb);
  const { buffer } = plan;
  const { from, to, text, number } = buffer.point.line;
  const input = text.startsWith(`${verb} `) ? text.slice(verb.length + 1) : "";
  const validate = (typed: string): string | undefined => (/^.*\S.*$/.test(typed) ? undefined : "Type one line");
  const operand = question && (given ?? (await promptForString(question, { input, validate })));
  if (operand !== undefined && validate(operand)) throw new UserError(`${verb} needs one line of text`);
  const step = operand ? `${verb} ${operand}` : verb;
  const below = commitStep.test(text) || (plan.isStep(text) && !input && text !== "break");
  if (below) buffer.replace(to, to, `\n${step}`);
  else if (plan.isStep(text)) buffer.replace(from, to, step);
  else buffer.replace(from, from, `${step}\n`);
  buffer.point.moveToLine(number + Number(below));
}

export function moveLine(count: number): void {
  const plan = currentPlan();
  const { buffer, lines } = plan;
  const from = buffer.point.line.number - 1;
  if (!plan.isStep(lines[from])) throw new UserError("There is no step on this line");
  const to = Math.max(
    0,
    Math.min(
      from + count,
      lines.findLastIndex((line) => plan.isStep(line)),
    ),
  );
  const [first, last] = [Math.min(from, to), Math.max(from, to)];
  const moved = lines.toSpliced(from, 1).toSpliced(to, 0, lines[from] ?? "");
  const { doc } = buffer.state;
  buffer.replace(doc.line(first + 1).from, doc.line(last + 1).to, moved.slice(first, last + 1).join("\n"));
  buffer.point.moveToLine(to + 1);
}
