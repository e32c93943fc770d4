import { echo, holdKeys, UserError } from "keel/core";
import { insist, pickCommit } from "./choices";
import { leave } from "./editors";
import { perform } from "./jobs";
import { MessagePage } from "./message";
import { oneLine, type Subject } from "./page";
import type { Session } from "./session";
import { areaSubject } from "./subjects";
import { isGit } from "./vcs/git/index";
import { operationsOf, type Switches } from "./vcs/git/operations";
import type { Draft, Status, Vcs } from "./vcs/types";

const listedFiles = 50;

/** What the commit will hold. */
function besideMessage(vcs: Vcs, switches: Switches): Subject {
  const parts = [
    ...(switches.includes("--only") ? [] : [() => vcs.diff("staged")]),
    ...(switches.includes("--all") ? [() => vcs.diff("unstaged")] : []),
    ...(switches.includes("--amend") ? [() => vcs.show("HEAD")] : []),
  ];
  if (parts.length === 1 && !switches.includes("--only")) return areaSubject(vcs, "staged");
  const load = async (): Promise<string> => (await Promise.all(parts.map((part) => part()))).filter(Boolean).join("\n");
  return { key: switches.join(" "), title: "changes to commit", load };
}

function withHelp({ text, comment }: Draft, { branch, changes }: Status, switches: Switches): Draft {
  if (!comment) return { text };
  const areas = switches.includes("--only") ? [] : switches.includes("--all") ? ["staged", "unstaged"] : ["staged"];
  const files = changes.filter(({ area }) => areas.includes(area)).slice(0, listedFiles);
  const lines = [
    "C-c C-c commits, C-c C-k gives up.",
    `${switches.includes("--amend") ? "Amending the last commit" : "Committing"} on ${branch ?? "a detached HEAD"}`,
    ...files.map(({ kind, path }) => `  ${kind.padEnd(9)} ${oneLine(path)}`),
  ];
  return { text: `${text.replace(/\n+$/, "")}\n\n${lines.map((line) => `${comment} ${line}\n`).join("")}`, comment };
}

/** Refuses a commit that is bound to fail, before its message is written. Resolves to any more switches that it needs. */
async function vet({ changes, operations, head }: Status, switches: Switches, vcs: Vcs): Promise<Switches> {
  const has = (area: string): boolean => changes.some((change) => change.area === area);
  if (has("conflicts")) throw new UserError("Resolve the conflicts first");
  if (switches.includes("--amend") && !head) throw new UserError("There is no commit to amend");
  if (
    has("staged") ||
    operations.some(({ name }) => name === "merge") ||
    switches.some((name) => /amend|empty/.test(name))
  )
    return [];
  if (!has("unstaged") || !isGit(vcs)) throw new UserError("Nothing is staged, so there is nothing to commit");
  if (switches.includes("--all")) return [];
  await insist("Nothing is staged. Commit the changes to all tracked files?");
  return ["--all"];
}

export async function compose(session: Session, given: Switches, message?: string): Promise<void> {
  const { vcs } = session;
  if (given.length > 0) session.git(`commit ${given[0]}`);
  if (message !== undefined)
    return perform(session, "Commit", (attendant) =>
      vcs.commit({ text: `${message}\n` }, [...given, "--cleanup=whitespace"], attendant),
    );
  const waiting = session.pages.get("commit");
  if (waiting) {
    session.show("commit", waiting);
    return echo("This message was begun earlier: finish it, or give it up");
  }
  await session.offerToSave();
  const status = await holdKeys(vcs.status());
  const switches = [...given, ...(await vet(status, given, vcs))];
  const draft = withHelp(await holdKeys(vcs.draft(switches)), status, switches);
  const page: MessagePage = new MessagePage(session, draft, besideMessage(vcs, switches), {
    accept: (text) =>
      perform(session, "Commit", async (attendant) => {
        const said = await vcs.commit({ ...draft, text }, switches, attendant);
        leave(session, page);
        return said;
      }),
    abandon() {
      leave(session, page);
      return session.refresh();
    },
  });
  session.preview?.invalidate();
  session.show("commit", page);
}

export function reword(session: Session, switches: Switches, message?: string): Promise<void> {
  return compose(
    session,
    ["--amend", "--only", "--allow-empty", ...switches.filter((name) => name !== "--all")],
    message,
  );
}

export function extend(session: Session, switches: Switches): Promise<void> {
  return perform(session, "Extend", operationsOf(session.git("amending")).extend(switches));
}

export async function fixup(
  session: Session,
  given: string | undefined,
  switches: Switches,
  fold = false,
): Promise<void> {
  const git = operationsOf(session.git("fixups"));
  await perform(session, "Fixup", git.fixup(given ?? (await pickCommit(session, "Fix up")), switches, fold));
}
