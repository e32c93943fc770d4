// The changes that a command is for.

import { isAbsolute } from "node:path";
import { currentBuffer, isTextBuffer } from "keel/core";
import { focusedListing, Listing } from "./listing";
import { counted, oneLine } from "./page";
import type { Session } from "./session";
import type { Change } from "./vcs/types";

export function describe(changes: readonly { path: string }[]): string {
  return changes.length === 1 ? oneLine(changes[0]?.path ?? "") : counted(changes.length, "file");
}

/** The changes to the files that a caller names, or else those of the chosen rows, or else of the current file. */
export async function chosenChanges(session: Session, files?: readonly string[]): Promise<Change[]> {
  const listing = focusedListing(session);
  if (listing && !files) {
    return listing.chosen.flatMap((item) =>
      item.type === "section" ? item.changes : item.type === "change" ? [item.change] : [],
    );
  }
  const buffer = currentBuffer();
  const named = files ?? (isTextBuffer(buffer) && buffer.file ? [buffer.file] : []);
  const paths = named.map((file) => (isAbsolute(file) ? session.pathOf(file) : file));
  return (await session.vcs.status()).changes.filter(({ path }) => paths.includes(path));
}

/** Does work that takes rows out of their section, after which the cursor is on the next row of that section. */
export function advancing(session: Session, work: Promise<void>): Promise<void> {
  if (session.front instanceof Listing) session.front.advancing = true;
  return session.after(work);
}
