// Legit about itself: its keys and settings, and the commands that it has run.

import {
  activeBindings,
  bindingName,
  type Content,
  currentBuffer,
  defineFace,
  findMethod,
  setting,
  settings,
} from "keel/core";
import { Listing, type Row } from "./listing";
import { menus } from "./menus";
import { oneLine, styled } from "./page";
import type { Session } from "./session";
import { settled } from "./vcs/program";
import type { JournalEntry } from "./vcs/types";

defineFace("legit-help", "text-indent: 15ch hanging");

const heading = (text: string): Content => styled(`${text}\n`, "accent bold");
const entry = (name: string, text: string): Content[] => [
  { text: `  ${name.padEnd(12)} `, properties: { face: "keyword", lineFace: "legit-help" } },
  `${text}\n`,
];

export function showHelp(session: Session, withSettings: boolean): void {
  const buffer = currentBuffer();
  const own = activeBindings(buffer).filter(({ keymap }) => keymap.name.startsWith("legit-"));
  const menuOf = (sequence: string): string | undefined =>
    sequence.includes(" ") ? menus[sequence.split(" ")[0] ?? ""]?.title : undefined;
  const plain = Map.groupBy(
    own.filter(({ sequence }) => !menuOf(sequence)),
    ({ binding }) => bindingName(binding),
  );
  const keys = [...plain].flatMap(([name, bound]) =>
    entry(
      bound
        .slice(0, 2)
        .map(({ sequence }) => sequence)
        .join(", "),
      // With arguments a command may do the opposite of what its doc says.
      findMethod(name, [buffer])?.doc ?? name,
    ),
  );
  const prefixes = new Map(
    own.flatMap(({ sequence }) => (menuOf(sequence) ? [[sequence.charAt(0), menuOf(sequence) ?? ""]] : [])),
  );
  const values = settings.list().filter(({ name }) => withSettings && name.startsWith("legit"));
  const sections: [string, Content[]][] = [
    ["Menus", [...prefixes].flatMap(([prefix, title]) => entry(prefix, title))],
    ["Keys", keys],
    ["Settings", values.flatMap(({ name }) => entry(name.padEnd(19), JSON.stringify(setting(name))))],
  ];
  const content = sections.flatMap(([title, lines]) => (lines.length > 0 ? [heading(title), ...lines, "\n"] : []));
  // The right pane may have been closed.
  for (const [name, page] of session.pages) if (page.buffer === buffer) session.show(name, page);
  session.preview?.cover("legit: help", content);
}

function journalRows({ command, output, code }: JournalEntry): Row[] {
  const words = command.map((word) => (/^[\w@%+=:,./^{}-]+$/.test(word) ? word : JSON.stringify(word)));
  const state = styled(
    `${code ?? "run"} `.padStart(4),
    code === 0 ? "success" : code === undefined ? "accent" : "error",
  );
  const lines = settled(output).split("\n").filter(Boolean);
  return [
    { item: { type: "note" }, content: [state, styled(oneLine(words.join(" ")), "bold")] },
    ...lines.map((line) => ({ content: [`    ${line}`] })),
  ];
}

export async function openJournal(session: Session): Promise<void> {
  const title: Row = { content: [styled("Commands and their exit status, the latest first", "accent bold")] };
  const read = async (): Promise<Row[]> => [title, ...session.vcs.journal.toReversed().flatMap(journalRows)];
  await session.open("process", new Listing(session, session.makeBuffer("process log", "legit-list-mode"), read));
}
