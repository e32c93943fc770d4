// alert, confirm and prompt.

import {
  choose,
  confirm,
  currentWindow,
  echo,
  type Frame,
  listWindows,
  promptForString,
  type WebBuffer,
  webHooks,
} from "keel/core";
import { askForPage, siteOf } from "./ask";
import { leaveQuestion } from "./protocol";

type Request = Parameters<typeof webHooks.dialog.run>[0];
type Answer = { accept: boolean; text?: string };

/** Dialogs that follow each other within this time are one run. */
const runGapMs = 1500;
const longestMessage = 2000;
const silence = "no more dialogs from this page";

interface Run {
  readonly origin: string;
  endedAt: number;
  escaped: boolean;
  silenced: boolean;
}

const runs = new WeakMap<Frame, Run>();

function ask({ type, text }: Request, label: string, repeated: boolean): Promise<Answer | typeof silence> {
  if (type === "prompt")
    return promptForString(label, { input: text, selectInput: true, history: false }).then((typed) => ({
      accept: true,
      text: typed,
    }));
  const choices = [...(type === "alert" ? ["ok"] : ["no", "yes"]), ...(repeated ? [silence] : [])];
  return choose(label, choices).then((choice) => (choice === silence ? silence : { accept: choice !== "no" }));
}

/** The run that a dialog belongs to. It outlives a reload, or a page could escape being silenced by reloading itself. */
function runOf(frame: Frame, origin: string): Run {
  const known = runs.get(frame);
  if (known?.origin === origin && (known.silenced || performance.now() - known.endedAt < runGapMs)) return known;
  const run = { origin, endedAt: 0, escaped: false, silenced: false };
  runs.set(frame, run);
  return run;
}

webHooks.mayLeave.on("allow dialogs again", ({ frame }) => void (frame && runs.delete(frame)));

export async function answerDialog(request: Request, buffer: WebBuffer): Promise<Answer> {
  const { frame } = buffer;
  const { type, message, text, url } = request;
  const policy = buffer.setting("pageDialogs");
  const isLeaving = type === "confirm" && message === leaveQuestion;
  if (!frame || policy !== "ask") return { accept: policy === "accept" || isLeaving, text };

  const run = runOf(frame, siteOf(buffer.url));
  if (run.silenced) return { accept: false };
  const label = isLeaving ? message : `${siteOf(url)} says: ${message.slice(0, longestMessage)}`;
  const repeated = run.endedAt > 0;

  // A dialog holds up every page in its process, so one that cannot be seen does not wait.
  if (listWindows().length === 0 || !currentWindow().workspace.panes.some((pane) => pane.buffer === buffer)) {
    if (!repeated) echo(type === "alert" ? label : `${label} (declined, as the buffer is not on screen)`);
    run.endedAt = performance.now();
    return { accept: false };
  }

  const answer = await askForPage<Answer | typeof silence>(buffer, () =>
    isLeaving ? confirm(label).then((accept) => ({ accept })) : ask(request, label, repeated),
  );
  run.silenced = answer === silence || (!answer && run.escaped);
  run.escaped = !answer;
  run.endedAt = performance.now();
  if (run.silenced && !frame.closed)
    echo(`Dialogs from ${siteOf(buffer.url)} are dismissed until you load a page here`);
  return typeof answer === "object" ? answer : { accept: false };
}
