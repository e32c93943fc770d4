// Commands that may take long or need the user. The Keel command that starts one follows it until it ends or wants a
// file edited; the command that finishes the edit follows it from there.

import {
  background,
  Cancelled,
  choose,
  currentInvocation,
  defineStatusSection,
  echo,
  holdKeys,
  onClick,
  promptForString,
  redraw,
  reportError,
  run,
  warn,
} from "keel/core";
import { openEditor } from "./editors";
import type { Session } from "./session";
import { knownStatus, pointAtStop } from "./status";
import { describeStop, hasAdvice } from "./stops";
import type { Task } from "./vcs/git/operations";
import { VcsError } from "./vcs/types";

type Reply = PromiseWithResolvers<string>;
type Question = { readonly question: string; readonly yesOrNo?: boolean };
type Edit = { readonly file: string; readonly comment?: string };
type Request = (Edit | Question) & { readonly reply: Reply };

const transferLines = /^(remote: )?(\w+ (objects|deltas):|Total \d|Delta compression).*\n?/gm;
const running = new Set<Job>();

class Job {
  readonly stop = new AbortController();
  readonly result: Promise<string>;
  progress = "";
  /** What the user is asked to do outside Keel. It stands in the place of the progress. */
  notice = "";
  /** Whether it is waiting for a buffer to be edited. */
  paused = false;
  readonly #requests: Request[] = [];
  #wake = (): void => undefined;
  #ended = false;

  constructor(
    readonly session: Session,
    readonly label: string,
    task: Task,
    readonly network: boolean,
  ) {
    const request = (what: Edit | Question): Promise<string> => {
      const reply = Promise.withResolvers<string>();
      this.#requests.push({ ...what, reply });
      this.#wake();
      return reply.promise;
    };
    const end = (): void => {
      this.#ended = true;
      running.delete(this);
      this.stop.abort();
      this.#wake();
      redraw();
    };
    running.add(this);
    this.result = task({
      signal: this.stop.signal,
      progress: (line) => {
        this.progress = line;
        redraw();
      },
      edit: async (file, comment) => void (await request({ file, comment })),
      ask: (question, yesOrNo) => request({ question, yesOrNo }),
      notify: (text) => {
        this.notice = text.trim();
        echo(this.notice);
        return () => {
          this.notice = "";
          redraw();
        };
      },
    });
    this.result.then(end, end);
    redraw();
  }

  /** The next thing that it wants, or nothing when it has ended. */
  async next(): Promise<Request | undefined> {
    while (!this.#ended && this.#requests.length === 0) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return this.#ended ? undefined : this.#requests.shift();
  }
}

async function answer(job: Job, { question, yesOrNo }: Question, reply: Reply): Promise<void> {
  const secret = !/^Username|\(yes\/no/.test(question);
  const lines = question.trim().replace(/:$/, "").split("\n");
  // ssh explains an unknown host key in lines that the prompt has no room for.
  if (lines.length > 1) echo(lines.slice(0, -1).join("\n"));
  try {
    const { signal } = job.stop;
    if (!yesOrNo) reply.resolve(await promptForString(lines.at(-1) ?? "", { secret, history: false, signal }));
    else if ((await choose(lines.at(-1) ?? "", ["no", "yes"], signal)) === "yes") reply.resolve("yes");
    else reply.reject(new Cancelled());
  } catch (error) {
    job.stop.abort();
    reply.reject(error);
  }
}

async function follow(job: Job): Promise<void> {
  const { session, label } = job;
  job.paused = false;
  for (;;) {
    const request = await (job.network ? background : holdKeys)(job.next());
    if (!request) break;
    if ("question" in request) {
      await answer(job, request, request.reply);
      continue;
    }
    const { file, comment, reply } = request;
    const resume = (edited: boolean): Promise<void> => {
      if (edited) reply.resolve("");
      else reply.reject(new Cancelled());
      return follow(job).catch((error) => {
        // Git's complaint about an editor that failed is no news to whoever gave up the edit.
        if (edited) throw error;
        echo(`${label}: the edit was given up`);
      });
    };
    job.paused = true;
    const opening = holdKeys(openEditor(session, { file, comment, resume, withdrawn: job.stop.signal }));
    return opening.catch((error) => resume(false).then(() => reportError(error)));
  }
  const brief = (output: string): string => (job.network ? output.replace(transferLines, "") : output);
  const said = await session.after(job.result).catch(async (error) => {
    const stop = error instanceof VcsError && (await stopIn(session, brief(error.message)));
    if (!stop) throw error;
    if (!currentInvocation()?.interactive) throw new VcsError(stop);
    // A stop is no fault, though it ends a macro as one would.
    warn(stop);
    throw new Cancelled();
  });
  echo((await stopIn(session, brief(said))) ?? (brief(said) || `${label}: done`));
}

async function stopIn(session: Session, output: string): Promise<string | undefined> {
  const stop = hasAdvice(output) ? describeStop(output, await holdKeys(knownStatus(session))) : undefined;
  if (stop) pointAtStop(session);
  return stop;
}

/** Runs a task, with the user as its attendant. Keys wait for local work, and never for the network. */
export async function perform(session: Session, label: string, task: Task, { network = false } = {}): Promise<void> {
  await session.offerToSave();
  await follow(new Job(session, label, task, network));
}

const working = (): Job[] => [...running].filter(({ paused }) => !paused);

export async function cancelJobs(): Promise<void> {
  const jobs = working();
  for (const job of jobs) job.stop.abort();
  if (jobs.length === 0) await run("keyboard-quit");
}

defineStatusSection({
  name: "legit",
  order: 45,
  css: ".status-legit { min-width: 0; color: var(--accent); cursor: pointer } .status-legit:empty { display: none }",
  render: () =>
    working().map(({ label, progress, notice }) => (
      <span class="clip" title="Click to cancel" {...onClick(["legit-cancel"])}>
        {label}… {notice || progress}
      </span>
    )),
});
