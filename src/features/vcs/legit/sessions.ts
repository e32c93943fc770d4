// Finds the session that a command is for, and tells sessions what happens to their buffers.

import { existsSync } from "node:fs";
import {
  abbreviatePath,
  type Buffer,
  background,
  currentBuffer,
  currentDirectory,
  detached,
  holdKeys,
  hooks,
  listWindows,
  promptForFile,
  reportError,
  textHooks,
  UserError,
} from "keel/core";
import { projectHooks } from "../../project/project/index";
import { watchForPopups } from "./popup";
import { ownerOf, Session } from "./session";
import { vcsOptions } from "./settings";
import { locate, openVcs } from "./vcs/detect";
import { VcsError } from "./vcs/types";

const known = new Map<string, Session>();

const focused = (): Buffer | undefined => (listWindows().length > 0 ? currentBuffer() : undefined);

export async function findSession(path: string): Promise<Session | undefined> {
  const found = locate(path, vcsOptions().order);
  if (!found) return undefined;
  const key = `${found.name} ${found.root} ${found.gitDir}`;
  if (!known.has(key)) {
    const vcs = await openVcs(found, vcsOptions);
    if (!known.has(key)) known.set(key, new Session(vcs));
  }
  return known.get(key);
}

export interface Where {
  /** By default, the current buffer decides. */
  readonly path?: string;
  /** Whether to ask for a folder if that is in no repository. */
  readonly ask?: boolean;
}

async function sessionAt({ path, ask }: Where): Promise<Session> {
  const buffer = path ? undefined : focused();
  const place = path ?? currentDirectory();
  if (path && !existsSync(path)) throw new UserError(`${abbreviatePath(path)} does not exist`);
  const session = (buffer && ownerOf(buffer)) ?? (await findSession(place));
  if (session) return session;
  if (ask && !path) return sessionAt({ path: await promptForFile("Repository", { expect: "directory" }) });
  throw new UserError(`${abbreviatePath(place)} is not in a Git, Mercurial or Fossil repository`);
}

/** Runs a command's body. Later keys wait for it, and for the diff too if that is where they will go. */
export async function withSession(body: (session: Session) => unknown, where: Where = {}): Promise<void> {
  let session: Session | undefined;
  try {
    const found = await holdKeys(sessionAt(where));
    session = found;
    found.working++;
    await holdKeys(Promise.try(() => body(found)).finally(() => found.working--));
  } catch (error) {
    throw error instanceof VcsError ? new UserError(error.message) : error;
  } finally {
    const preview = session?.preview;
    if (preview) await (preview.buffer === focused() ? holdKeys : background)(preview.update());
  }
}

function updatePreview({ preview }: Session): void {
  detached(() => preview?.update().catch(reportError));
}

textHooks.moved.on("legit", (buffer) => {
  const session = ownerOf(buffer);
  if (!session) return undefined;
  session.pageOf(buffer)?.moved?.();
  if (session.front?.buffer === buffer) updatePreview(session);
  return buffer.state.selection.main.empty
    ? buffer.disableMode("legit-selection-mode")
    : buffer.enableMode("legit-selection-mode");
});

textHooks.changed.on("legit", (buffer) => ownerOf(buffer)?.pageOf(buffer)?.edited?.());
hooks.bufferDeleted.on("legit", (buffer) => ownerOf(buffer)?.forget(buffer));

hooks.bufferShown.on("legit", (buffer) => {
  const session = ownerOf(buffer);
  if (!session) return;
  session.front = session.pageOf(buffer) ?? session.front;
  session.front?.moved?.();
  updatePreview(session);
});

hooks.modeEnabled.on("legit", (_mode, buffer) => watchForPopups(buffer));

// A file that is saved beside the status shows up in it.
textHooks.afterSave.on("legit", ({ file = "" }) => {
  const shown = listWindows().flatMap(({ workspace }) => workspace.panes.map(({ buffer }) => ownerOf(buffer)));
  for (const session of new Set(shown)) {
    if (session?.pathOf(file)) detached(() => session.refresh().then(() => updatePreview(session), reportError));
  }
});

projectHooks.trustChanged.on("legit", (root) => {
  for (const session of known.values()) {
    const status = session.vcs.root === root && session.pages.get("status");
    if (status && session.front === status)
      detached(() => session.refresh().then(() => updatePreview(session), reportError));
  }
});
