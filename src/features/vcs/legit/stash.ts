import { promptForString, UserError } from "keel/core";
import { insist } from "./choices";
import { perform } from "./jobs";
import { focusedListing } from "./listing";
import { oneLine } from "./page";
import type { Session } from "./session";
import { operationsOf, type Switches } from "./vcs/git/operations";

export async function pushStash(session: Session, message: string | undefined, switches: Switches): Promise<void> {
  const git = operationsOf(session.git("stashes"));
  await perform(session, "Stash", git.stash(message ?? (await promptForString("Stash message")), switches));
}

/** Acts on the stash that a caller names, or else the one under the cursor, or else the newest. */
export async function useStash(
  session: Session,
  how: "pop" | "apply" | "drop",
  { stash: name, confirmed }: { stash?: string; confirmed?: boolean },
): Promise<void> {
  const git = operationsOf(session.git("stashes"));
  const item = name ? undefined : focusedListing(session)?.row?.item;
  const pointed = item?.type === "stash" ? item.commit : undefined;
  const stash = pointed ?? (await session.vcs.status()).stashes.find(({ selector }) => !name || selector === name);
  if (!stash) throw new UserError(name ? `No stash is called ${name}` : "There are no stashes");
  const label = `${how.charAt(0).toUpperCase()}${how.slice(1)} ${stash.selector}`;
  if (how !== "apply") await insist(`${label}, "${oneLine(stash.subject)}"?`, confirmed);
  await perform(session, label, git.unstash(how, stash));
}
