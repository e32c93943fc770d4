// The buffer in which a commit message is written.

import { currentBuffer, echo, hooks, listBuffers, reportError, type TextBuffer, UserError } from "keel/core";
import { insist } from "./choices";
import { listDrafts, saveDraft } from "./drafts";
import type { Outcome } from "./editors";
import type { Page, Subject } from "./page";
import { ownerOf, type Session } from "./session";
import { isGit } from "./vcs/git/index";
import { recentMessages } from "./vcs/git/message";
import { withoutComments } from "./vcs/program";
import type { Draft } from "./vcs/types";

const summaryLength = 72;
const recalledCommits = 20;

export class MessagePage implements Page {
  readonly buffer: TextBuffer;
  readonly lasting = true;
  readonly comment: string | undefined;
  /** The messages that `commit-previous-message` goes through, starting with what was typed. */
  recalled: { readonly messages: string[]; index: number } | undefined;

  constructor(
    readonly session: Session,
    { text, comment }: Draft,
    private readonly beside: Subject,
    readonly outcome: Outcome,
  ) {
    this.buffer = session.makeBuffer("message", "legit-commit-mode", text);
    this.comment = comment;
    this.edited();
  }

  get message(): string {
    return withoutComments({ text: this.buffer.text, comment: this.comment });
  }

  subject(): Subject {
    return this.beside;
  }

  edited(): void {
    const { buffer, comment } = this;
    const { doc } = buffer.state;
    buffer.properties.clear();
    for (let number = 1; number <= doc.lines; number++) {
      const { from, to, text } = doc.line(number);
      if (comment && text.startsWith(comment)) buffer.properties.put(from, to, { face: "muted" });
      else if (number === 1) buffer.properties.put(from + summaryLength, to, { face: "warning" });
    }
  }

  /** A database that cannot be written must not stop a commit. */
  keep(): void {
    try {
      if (this.buffer.modified) saveDraft(this.session.vcs.root, this.message);
    } catch (error) {
      reportError(error, "The draft was not kept");
    }
  }

  closed(): void {
    this.keep();
    this.outcome.closed?.();
  }
}

function currentMessage(): MessagePage {
  const page = ownerOf(currentBuffer())?.pageOf(currentBuffer());
  if (!(page instanceof MessagePage)) throw new UserError("No commit is waiting for this message");
  if (page.buffer.readOnly) throw new UserError("This message is being committed");
  return page;
}

export async function finishMessage(): Promise<void> {
  const page = currentMessage();
  if (page.message === "") {
    const commented = page.comment && page.buffer.text.startsWith(page.comment);
    throw new UserError(
      `The message is empty${commented ? `: a line that starts with ${page.comment} is a comment` : ""}`,
    );
  }
  page.keep();
  // What was typed while slow hooks run would be lost with the buffer.
  page.buffer.readOnly = true;
  try {
    await page.outcome.accept(page.buffer.text.replace(/\n?$/, "\n"));
  } finally {
    page.buffer.readOnly = false;
  }
}

export async function abandonMessage(confirmed?: boolean): Promise<void> {
  const page = currentMessage();
  if (page.buffer.modified) await insist("Give up this message?", confirmed);
  await page.outcome.abandon();
}

export function keepDraft(): void {
  currentMessage().keep();
  echo("The draft is kept. C-c C-c commits it");
}

export async function recallMessage(count: number): Promise<void> {
  const page = currentMessage();
  const { buffer, comment, session } = page;
  const { vcs } = session;
  if (page.recalled?.messages[page.recalled.index] !== page.message) {
    const committed = isGit(vcs) ? await recentMessages(vcs.program, recalledCommits) : [];
    page.keep();
    page.recalled = { messages: [...new Set([page.message, ...listDrafts(vcs.root), ...committed])], index: 0 };
  }
  const { recalled } = page;
  const message = recalled.messages[recalled.index + count];
  if (message === undefined) throw new UserError(`There is no ${count > 0 ? "earlier" : "later"} message`);
  recalled.index += count;
  const comments = buffer.text.split("\n").filter((line) => comment && line.startsWith(comment));
  buffer.replace(0, buffer.length, `${message}\n\n${comments.map((line) => `${line}\n`).join("")}`);
  buffer.point.moveTo(message.length);
}

hooks.beforeExit.on("keep legit's drafts", () => {
  for (const buffer of listBuffers()) {
    const page = ownerOf(buffer)?.pageOf(buffer);
    if (page instanceof MessagePage) page.keep();
  }
});
