// Keel as Git's editor: the files that a running command wants edited.

import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { currentBuffer, endsWithin, hooks, readFileBytes, reportError } from "keel/core";
import { MessagePage } from "./message";
import type { Page } from "./page";
import { PlanPage } from "./plan";
import type { Session } from "./session";
import { backToStatus } from "./status";
import { commitSubject } from "./subjects";
import { decode, encode } from "./vcs/bytes";
import { commentIn } from "./vcs/git/message";

export interface EditRequest {
  readonly file: string;
  /** What starts its comments, where that is not as configured. */
  readonly comment?: string;
  /** Lets the command go on, and follows it. */
  resume(edited: boolean): Promise<void>;
  /** Aborts if the command ends without waiting for the edit. */
  readonly withdrawn: AbortSignal;
}

/** How an edit ends. */
export interface Outcome {
  accept(text: string): Promise<void>;
  abandon(): Promise<void>;
  /** Its buffer was closed some other way. */
  closed?(): void;
}

/** Closes a page that was being written, and gives its pane back to the status. */
export function leave(session: Session, { buffer }: Page): void {
  if (currentBuffer() === buffer || (session.front?.buffer === buffer && session.owns(currentBuffer())))
    backToStatus(session);
  session.discard(buffer);
}

/** What gives up each edit that Git is waiting for. */
const waiting = new Set<() => Promise<void>>();

// Git puts back what it stashed for a rebase only if it is still heard while it gives up.
hooks.beforeExit.on("give up Git's edits", () =>
  endsWithin(Promise.all([...waiting].map((abandon) => abandon())), 5000),
);

export async function openEditor(session: Session, request: EditRequest): Promise<void> {
  const { file, resume, withdrawn } = request;
  const text = decode(readFileBytes(file));
  const comment = request.comment ?? (await commentIn(session.git("an editor"), text));
  const abandon = (): Promise<void> => end(false);
  const end = async (edited: boolean): Promise<void> => {
    if (!waiting.delete(abandon)) return;
    leave(session, page);
    await resume(edited);
  };
  const outcome: Outcome = {
    accept(edited) {
      writeFileSync(file, encode(edited));
      return end(true);
    },
    abandon,
    closed() {
      if (waiting.delete(abandon)) resume(false).catch(reportError);
    },
  };
  const name = basename(file);
  const page =
    name === "git-rebase-todo"
      ? new PlanPage(session, text, comment, outcome)
      : new MessagePage(session, { text, comment }, commitSubject(session.vcs, "HEAD"), outcome);
  waiting.add(abandon);
  withdrawn.addEventListener("abort", () => abandon().catch(reportError));
  session.preview?.invalidate();
  session.show(name, page);
}
