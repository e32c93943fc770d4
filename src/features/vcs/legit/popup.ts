// The context menus of rows.

import {
  type Buffer,
  currentTextBuffer,
  defineViewModule,
  focusPane,
  hooks,
  isTextBuffer,
  type Key,
  keysByCommand,
  onViewMessage,
  panesOf,
  runForUser,
  type TextBuffer,
  z,
} from "keel/core";
import { focusedListing } from "./listing";
import type { PopupOptions } from "./protocol";
import type { Session } from "./session";
import type { Area } from "./vcs/types";

/** Commands by their labels. */
type Entries = Readonly<Record<string, string>>;

const view = defineViewModule<PopupOptions>(new URL("./popup.client.ts", import.meta.url));
const [stage, discard] = [{ Stage: "legit-stage-file" }, { Discard: "legit-discard-file" }];

const ofArea: Record<Area, Entries> = {
  conflicts: { "Choose a side": "legit-resolve-conflict", "Mark as resolved": "legit-stage-file" },
  untracked: { ...stage, Delete: "legit-discard-file", Ignore: "legit-ignore" },
  unstaged: { ...stage, ...discard },
  staged: { Unstage: "legit-unstage-file", ...discard },
};

const ofCommit: Entries = {
  "Rebase from here": "legit-rebase-interactive",
  "Fix up with what is staged": "legit-commit-fixup",
  "Cherry-pick": "legit-cherry-pick",
  Revert: "legit-revert",
  "Reset to here": "legit-reset",
  Tag: "legit-tag-create",
  "Bisect from here": "legit-bisect-start",
};

function entriesFor(session: Session): Entries {
  const listing = focusedListing(session);
  const item = listing?.row?.item;
  if (!listing) {
    const area = session.preview?.shown?.subject.area;
    const moving: Entries = area === "staged" ? { Unstage: "legit-unstage-hunk" } : { Stage: "legit-stage-hunk" };
    return { ...(area && { ...moving, Discard: "legit-discard-hunk" }), "Open the file here": "legit-jump-to-hunk" };
  }
  switch (item?.type) {
    case "change":
      return { Open: "legit-visit", ...ofArea[item.change.area], Log: "legit-log-file", Blame: "legit-blame" };
    case "section":
      return { [item.folded ? "Unfold" : "Fold"]: "legit-toggle-section", ...(item.area && ofArea[item.area]) };
    case "stash":
      return { Pop: "legit-stash-pop", Apply: "legit-stash-apply", Drop: "legit-stash-drop" };
    case "commit":
      return ofCommit;
    case "worktree":
      return { Open: "legit-visit", Move: "legit-worktree-move", Delete: "legit-worktree-delete" };
    default:
      return { Refresh: "legit-refresh", Commit: "legit-commit", Pull: "legit-pull", Push: "legit-push" };
  }
}

let open:
  | { buffer: TextBuffer; entries: { label: string; keys: string; command: string }[]; selected: number }
  | undefined;

/** Makes the views of a legit buffer report right clicks. */
export function watchForPopups(buffer: Buffer): void {
  if (!isTextBuffer(buffer) || !buffer.hasMode("legit-mode")) return;
  view.enable(buffer, () =>
    open?.buffer === buffer ? { entries: open.entries, selected: open.selected } : { entries: [], selected: 0 },
  );
}

async function closePopup(): Promise<void> {
  const closing = open?.buffer.disableMode("legit-popup-mode");
  open = undefined;
  await closing;
}

export async function openPopup(session: Session): Promise<void> {
  await closePopup();
  const buffer = currentTextBuffer();
  const keys = keysByCommand(buffer);
  const entries = Object.entries(entriesFor(session)).map(([label, command]) => ({
    label,
    command,
    keys: keys.get(command)?.[0] ?? "",
  }));
  open = { buffer, entries, selected: 0 };
  await buffer.enableMode("legit-popup-mode");
}

async function choose(index: number): Promise<void> {
  const command = open?.entries[index]?.command;
  await closePopup();
  if (command) await runForUser(command);
}

/** Arrows move and Return chooses. So does an entry's own key; any other closes the menu. */
export async function popupKey({ name }: Key): Promise<boolean> {
  const step = /^(down|C-n|n|j)$/.test(name) ? 1 : /^(up|C-p|p)$/.test(name) ? -1 : 0;
  if (open && step) open.selected = (open.selected + step + open.entries.length) % open.entries.length;
  else if (open) await choose(name === "return" ? open.selected : open.entries.findIndex(({ keys }) => keys === name));
  else await currentTextBuffer().disableMode("legit-popup-mode");
  return true;
}

onViewMessage("keel:legit-popup-choose", z.int(), choose);

onViewMessage("keel:legit-popup-open", z.int(), async (position, buffer) => {
  await closePopup();
  const [pane] = panesOf(buffer);
  if (pane) focusPane(pane);
  const { from, to, empty } = buffer.state.selection.main;
  if (empty || position < from || position > to) buffer.point.moveTo(position);
  await runForUser("legit-context-menu");
});

hooks.bufferShown.on("close legit's context menu", (buffer) => (buffer === open?.buffer ? undefined : closePopup()));
