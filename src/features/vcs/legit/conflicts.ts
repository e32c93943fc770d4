// Settling conflicts: a whole file from the status, or one conflict in the file itself.

import { currentBuffer, echo, isTextBuffer, promptOne, type TextBuffer, UserError } from "keel/core";
import { advancing, chosenChanges, describe } from "./chosen";
import { counted } from "./page";
import type { Session } from "./session";
import { takeSide } from "./vcs/git/changes";
import { readOperations } from "./vcs/git/status";
import type { Change } from "./vcs/types";

type Side = "ours" | "theirs" | "both";

const markers = /^<{7} .*\n((?:.*\n)*?)(?:\|{7}.*\n(?:.*\n)*?)?={7}\r?\n((?:.*\n)*?)>{7} .*\n?/gm;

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

/** The conflict at the point, or else the next one. */
async function settleAtPoint(session: Session, buffer: TextBuffer, given?: Side): Promise<void> {
  const { revision } = buffer;
  const all = [...buffer.text.matchAll(markers)];
  const found = all.find((match) => match.index + match[0].length > buffer.point.position) ?? all[0];
  if (!found) throw new UserError(`${buffer.name} has no conflict markers`);
  const { index, 0: whole, 1: ours = "", 2: theirs = "" } = found;
  buffer.dispatch({ selection: { anchor: index + whole.length, head: index } });
  const side =
    given ?? (await pickSide(session, "Keep", ["ours", "theirs", "both"]).finally(() => buffer.point.moveTo(index)));
  if (buffer.revision !== revision) throw new UserError(`${buffer.name} has changed meanwhile`);
  buffer.replace(index, index + whole.length, { ours, theirs, both: ours + theirs }[side]);
  buffer.point.moveTo(index);
  echo(
    all.length > 1 ? `${counted(all.length - 1, "conflict")} left` : "No conflict is left: save the file and stage it",
  );
}

export async function resolveConflict(session: Session, side?: Side, files?: readonly string[]): Promise<void> {
  session.git("conflict resolution");
  const buffer = currentBuffer();
  if (!files && isTextBuffer(buffer) && buffer.file) return settleAtPoint(session, buffer, side);
  await session.offerToSave();
  const conflicts = (await chosenChanges(session, files)).filter(({ area }) => area === "conflicts");
  if (conflicts.length === 0) throw new UserError("There is no conflict here");
  await settleFiles(session, conflicts, side);
}
