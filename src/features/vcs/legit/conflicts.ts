// Settling conflicts: a whole file from the status, or one conflict in the file itself.

import { currentBuffer, isTextBuffer, promptOne, UserError } from "keel/core";
import { advancing, chosenChanges, describe } from "./chosen";
import { type Side, settleNear } from "./in-files/conflicts";
import type { Session } from "./session";
import { takeSide } from "./vcs/git/changes";
import { readOperations } from "./vcs/git/status";
import type { Change } from "./vcs/types";

async function pickSide(session: Session, label: string, sides: readonly Side[]): Promise<Side> {
  const rebasing = (await readOperations(session.git("conflicts"))).some(({ name }) => name === "rebase");
  const meanings = {
    ours: rebasing ? "the branch that you are rebasing onto" : "the current branch",
    theirs: rebasing ? "your commit that is being replayed" : "what is being brought in",
    both: "ours, then theirs",
  };
  const columns = [
    { name: "Side", text: String },
    { name: "Meaning", text: (side: Side) => meanings[side], width: 4, searched: false },
  ];
  return promptOne({ label, sources: [{ name: "Sides", items: sides, columns }], history: false });
}

export async function settleFiles(session: Session, conflicts: readonly Change[], given?: Side): Promise<void> {
  const git = session.git("conflicts");
  const side = given ?? (await pickSide(session, `Keep whose ${describe(conflicts)}`, ["ours", "theirs"]));
  if (side === "both") throw new UserError("To keep both sides, open the file and resolve its conflicts there");
  await advancing(session, takeSide(git, conflicts, side));
}

export async function resolveConflict(session: Session, side?: Side, files?: readonly string[]): Promise<void> {
  session.git("conflict resolution");
  const buffer = currentBuffer();
  if (!files && isTextBuffer(buffer) && buffer.file)
    return settleNear(buffer, () => side ?? pickSide(session, "Keep", ["ours", "theirs", "both"]));
  await session.offerToSave();
  const conflicts = (await chosenChanges(session, files)).filter(({ area }) => area === "conflicts");
  if (conflicts.length === 0) throw new UserError("There is no conflict here");
  await settleFiles(session, conflicts, side);
}
