// Keel as Git's editor: the files that a running command wants edited.

import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { currentBuffer, reportError } from "keel";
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

export async function openEditor(session: Session, { file, resume, withdrawn }: EditRequest): Promise<void> {
  const text = decode(readFileSync(file));
  const comment = await commentIn(session.git("an editor"), text);
  let open = true;
  const end = async (edited: boolean): Promise<void> => {
    if (!open) return;
    open = false;
    leave(session, page);
    await resume(edited);
  };
  const outcome: Outcome = {
    accept(edited) {
      writeFileSync(file, encode(edited));
      return end(true);
    },
    abandon: () => end(false),
    closed() {
      if (open) resume(false).catch(reportError);
      open = false;
    },
  };
  const name = basename(file);
  const page =
    name === "git-rebase-todo"
      ? new PlanPage(session, text, comment, outcome)
      : new MessagePage(session, { text, comment }, commitSubject(session.vcs, "HEAD"), outcome);
  withdrawn.addEventListener("abort", () => end(false).catch(reportError));
  session.preview?.invalidate();
  session.show(name, page);
}
