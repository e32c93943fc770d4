// The buffer of one folder.

import { basename } from "node:path";
import { abbreviatePath, createTextBuffer, run } from "keel/core";
import { type Entry, type Order, readEntries, shownName } from "./entries";
import { allListings, Listing, type Row } from "./listing";

function permissions(mode: number): string {
  return [..."rwxrwxrwx"].map((letter, index) => (mode & (0o400 >> index) ? letter : "-")).join("");
}

function size(bytes: number): string {
  const power = Math.floor(Math.log2(bytes || 1) / 10);
  const scaled = bytes / 1024 ** power;
  return power === 0 ? String(bytes) : `${scaled.toFixed(scaled < 10 ? 1 : 0)}${" KMGTP"[power]}`;
}

function date(time: Date): string {
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000);
  return (local.toJSON() ?? "").slice(0, 16).replace("T", " ").padEnd(16);
}

function rowOf(entry: Entry, marked: boolean): Row {
  const { stats, folder, link } = entry;
  const facts = stats
    ? `${permissions(stats.mode)} ${(folder ? "" : size(stats.size)).padStart(5)}  ${date(stats.mtime)}`
    : "";
  const before = `${marked ? "*" : " "} ${facts.padEnd(33)}  `;
  const face = marked ? "button warning bold" : folder ? "button accent" : "button";
  const content = [
    { text: before, properties: { face: marked ? "warning" : "muted" } },
    { text: shownName(entry), properties: { face, button: open } },
    link ? { text: ` → ${link.replace(/\p{Cc}/gu, "?")}`, properties: { face: "muted" } } : "",
  ];
  return { entry, column: before.length, content };
}

const open = (): Promise<unknown> => run("directory-mode-find-file");

export class Folder extends Listing {
  order: Order = "name";
  /** Paths. */
  readonly marks = new Set<string>();
  entries: readonly Entry[] = [];

  refresh(): void {
    this.entries = readEntries(this.buffer.directory, this.order);
    const paths = new Set(this.entries.map(({ path }) => path));
    for (const path of this.marks) if (!paths.has(path)) this.marks.delete(path);
    this.redraw();
    this.watch([this.buffer.directory]);
  }

  redraw(): void {
    const { entries, marks, order } = this;
    const counts = `${entries.length} ${entries.length === 1 ? "entry" : "entries"} by ${order}`;
    const heading = [
      { text: abbreviatePath(this.buffer.directory).replace(/\p{Cc}/gu, "?"), properties: { face: "bold" } },
      { text: `  ${counts}${marks.size > 0 ? `, ${marks.size} marked` : ""}`, properties: { face: "muted" } },
    ];
    this.draw(
      heading,
      entries.map((entry) => rowOf(entry, marks.has(entry.path))),
    );
  }

  /** Sets each entry's mark to what `marked` says of it. */
  mark(marked: (entry: Entry, was: boolean) => boolean): void {
    for (const entry of this.entries)
      this.marks[marked(entry, this.marks.has(entry.path)) ? "add" : "delete"](entry.path);
    this.redraw();
  }

  /** The marked entries, or else the one at the point. */
  get chosen(): Entry[] {
    return this.marks.size > 0 ? this.entries.filter(({ path }) => this.marks.has(path)) : [this.entry];
  }

  moveTo(directory: string): void {
    this.buffer.directory = directory;
    this.buffer.name = `${basename(directory)}/`;
  }
}

export const allFolders = (): Folder[] => allListings().filter((listing) => listing instanceof Folder);

/** The listing of a folder, which is made if there is none. */
export function openFolder(directory: string): Folder {
  const known = allFolders().find(({ buffer }) => buffer.directory === directory);
  if (known) return known;
  const options = { name: `${basename(directory)}/`, directory, readOnly: true, temporary: true };
  const folder = new Folder(createTextBuffer({ ...options, modes: ["directory-mode"] }));
  folder.refreshIfThere();
  return folder;
}
