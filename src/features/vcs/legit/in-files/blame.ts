// The commit that last changed each line, beside the line in the file's own buffer.

import { join } from "node:path";
import type { Text } from "@codemirror/state";
import {
  currentBuffer,
  currentTextBuffer,
  defineViewModule,
  echo,
  flash,
  ignore,
  inputBuffer,
  listWindows,
  type TextBuffer,
  textHooks,
  type Undo,
  UserError,
} from "keel/core";
import { bytesOfBuffer, visitFile } from "../../../workbench/files/index";
import { Listing, type Row } from "../listing";
import { commitRow, dateOf } from "../log";
import { visit } from "../moving";
import { oneLine, styled } from "../page";
import type { Session } from "../session";
import { openStatus } from "../status";
import { type BlamedLine, blame } from "../vcs/git/history";
import { goToLine, keyHints, paint, type Stretch, stopFrom } from "./lines";
import type { BlameOptions } from "./protocol";
import { current, type Tracked, updated } from "./tracking";

const mode = "legit-blame-mode";
const listedCommits = 50;
const view = defineViewModule<BlameOptions>(new URL("./blame.client.ts", import.meta.url));

interface Blamed {
  readonly doc: Text;
  readonly stamp: string;
  readonly lines: readonly BlamedLine[];
  /** The first lines of the stretches that come from one commit. */
  readonly starts: readonly number[];
  readonly options: BlameOptions;
}

const blamed = new WeakMap<TextBuffer, Blamed>();
const fromStatus = new WeakSet<TextBuffer>();

async function read({ buffer, git, path, stamp }: Tracked): Promise<void> {
  const { doc } = buffer.state;
  const lines = await blame(git, path, bytesOfBuffer(buffer));
  if (!buffer.hasMode(mode) || (doc !== buffer.state.doc && blamed.has(buffer))) return;
  const starts = [...lines.keys()].filter((at) => at === 0 || lines[at - 1]?.commit !== lines[at]?.commit);
  const numbers = new Map([...new Set(lines.map(({ commit }) => commit))].map((commit, index) => [commit, index]));
  const origins = [...numbers.keys()].map((commit): [string, string] =>
    commit
      ? [`${commit.short} ${dateOf(commit)} ${oneLine(commit.author)}`, oneLine(commit.subject)]
      : ["Not committed", ""],
  );
  blamed.set(buffer, { doc, stamp, lines, starts, options: { origins } });
  const stretch = (from: number, index: number): Stretch => [
    from,
    starts[index + 1] ?? lines.length,
    `legit-origin-${numbers.get(lines[from]?.commit)}`,
  ];
  paint(buffer, "legit-blame", starts.map(stretch));
}

export async function begin(buffer: TextBuffer): Promise<Undo> {
  await read(await current(buffer));
  const { readOnly } = buffer;
  const hide = view.enable(buffer, () => blamed.get(buffer)?.options ?? { origins: [] });
  buffer.readOnly = true;
  return () => {
    buffer.readOnly &&= readOnly;
    blamed.delete(buffer);
    fromStatus.delete(buffer);
    paint(buffer, "legit-blame", []);
    hide();
  };
}

/** Shows a file with its blame. Where that is shown already, it ends it. */
export async function toggleBlame(session: Session, path: string, interactive: boolean): Promise<void> {
  const buffer = await visitFile(join(session.vcs.root, path));
  const isShown = listWindows().length > 0 && currentBuffer() === buffer;
  if (isShown && interactive && buffer.hasMode(mode)) return buffer.disableMode(mode);
  await buffer.enableMode(mode);
  if (!isShown) {
    if (session.pages.has("status") && session.owns(currentBuffer())) fromStatus.add(buffer);
    await visit(session, path);
  }
  const keys = {
    "legit-blame-show": "shows a line's commit",
    "legit-blame-next": "goes on",
    "legit-blame-quit": "ends",
  };
  echo(`Blame: ${keyHints(buffer, keys)}`);
}

export async function quit(session: Session): Promise<void> {
  const buffer = currentTextBuffer();
  const back = fromStatus.has(buffer);
  await buffer.disableMode(mode);
  if (back) await openStatus(session);
}

export function stepOrigin(count: number): void {
  const buffer = currentTextBuffer();
  const starts = blamed.get(buffer)?.starts ?? [];
  goToLine(buffer, starts[stopFrom(buffer, starts, count)] ?? 0);
}

const originAt = (buffer: TextBuffer): BlamedLine | undefined =>
  blamed.get(buffer)?.lines[buffer.point.line.number - 1];

export async function showOrigin(session: Session): Promise<void> {
  const { commit, path } = originAt(currentTextBuffer()) ?? {};
  if (!commit) throw new UserError("This line is not committed yet");
  const rows = async (): Promise<Row[]> => {
    const earlier = await session.vcs.log({ revision: commit.id, path }, 0, listedCommits);
    // The log of a file leaves out merges, and a line can come from one.
    const commits = earlier[0]?.id === commit.id ? earlier : [commit, ...earlier];
    const title = styled(`Log of ${oneLine(path ?? "")} up to ${commit.short}`, "accent bold");
    return [{ content: [title] }, ...commits.map((one) => commitRow(one))];
  };
  await session.open("blame", new Listing(session, session.makeBuffer("blame", "legit-list-mode"), rows));
}

updated.on("blame it again", async (file) => {
  const last = blamed.get(file.buffer);
  // The last blame stays if there can be no other, as when the file is no longer tracked.
  if (last && (last.doc !== file.buffer.state.doc || last.stamp !== file.stamp)) await read(file).catch(ignore);
});

textHooks.moved.on("tell the line's commit", (buffer) => {
  const commit = blamed.has(buffer) ? originAt(buffer)?.commit : undefined;
  if (commit && buffer === inputBuffer()) flash(`${commit.short} ${oneLine(commit.subject)}`);
});
