// The built-in kinds. Each opens its row through a command, which is what a recording then keeps.

import { type Buffer, bufferSource, commandSource, isTextBuffer, recentBuffers, runWith } from "keel/core";
import { bookmarkSource } from "../../browser/bookmarks/index";
import { historySource } from "../../browser/history/index";
import { bufferSymbolSource, type CodeSymbol, projectSymbolSource } from "../../project/lsp/index";
import { projectFileSource, projectRoot } from "../../project/project/index";
import { findRepository, type Repository } from "../../vcs/legit/index";
import { defineEverythingSource } from "./kinds";

const previews = (): typeof import("./previews") => require("./previews");
const act = (name: string, ...args: unknown[]): Promise<unknown> => runWith({ interactive: true }, name, ...args);

/** From a page, the project is the one that was last worked in. The home folder is too large to be taken for one. */
function rootFor(buffer: Buffer): string | undefined {
  const text = [buffer, ...recentBuffers()].filter(isTextBuffer).find(({ file, readOnly }) => file || readOnly);
  const root = projectRoot(text?.directory);
  return root === "/" || root === process.env.HOME ? undefined : root;
}

defineEverythingSource({
  name: "buffers",
  order: 10,
  prefix: "%",
  source: (buffer) => {
    const source = bufferSource({ last: buffer });
    // Listed now, before the preview is one of them.
    return { ...source, items: [...recentBuffers().filter((other) => other !== buffer), buffer] };
  },
  open: (buffer) => act("switch-buffer", buffer),
  preview: (buffer) => previews().previewBuffer(buffer),
});

defineEverythingSource({
  name: "commands",
  order: 20,
  prefix: ">",
  source: (buffer) => {
    const source = commandSource([buffer]);
    // By name alone: some command's description has almost any word.
    return { ...source, columns: source.columns?.map((column, index) => ({ ...column, searched: index === 0 })) };
  },
  open: ({ name }) => act(name),
  preview: (command) => previews().previewCommand(command),
});

defineEverythingSource({
  name: "bookmarks",
  order: 30,
  prefix: "*",
  source: bookmarkSource,
  open: ({ url }) => act("set-url-from-bookmark", url),
  preview: ({ url, title, tags }) => previews().previewPage(url, title, tags.join(", ")),
});

defineEverythingSource({
  name: "history",
  order: 40,
  prefix: "^",
  source: () => historySource(),
  open: ({ url }) => act("set-url-new-buffer", url),
  preview: ({ url, title, visits, visitedAt }) =>
    previews().previewPage(
      url,
      title,
      `${visits} visit${visits === 1 ? "" : "s"}, last ${new Date(visitedAt).toLocaleString()}`,
    ),
});

defineEverythingSource<string>({
  name: "files",
  order: 50,
  prefix: "/",
  source: (buffer) => {
    const root = rootFor(buffer);
    return root ? projectFileSource(root) : undefined;
  },
  open: (path) => act("find-file", path),
  preview: (path) => previews().previewFile(path),
});

const symbols = {
  prefix: "@",
  open: ({ file, line, column }: CodeSymbol) => act("find-file", file, line, column),
  preview: ({ file, line }: CodeSymbol) => previews().previewFile(file, line),
};

defineEverythingSource<CodeSymbol>({
  ...symbols,
  name: "symbols",
  order: 70,
  source: (buffer) => (buffer.hasMode("lsp-mode") ? bufferSymbolSource(buffer) : undefined),
});

defineEverythingSource<CodeSymbol>({
  ...symbols,
  name: "project symbols",
  order: 71,
  source: (buffer) => {
    const root = rootFor(buffer);
    return root ? projectSymbolSource(root) : undefined;
  },
});

defineEverythingSource<{ name: string; subject: string; current: boolean; repository: Repository }>({
  name: "branches",
  order: 60,
  prefix: "#",
  source: (buffer) => {
    const root = rootFor(buffer);
    if (!root) return undefined;
    return {
      name: "Branches",
      items: async () => {
        const repository = await findRepository(root);
        return repository ? (await repository.branches()).map((branch) => ({ ...branch, repository })) : [];
      },
      columns: [
        { name: "Branch", text: ({ name }) => name },
        {
          name: "Last commit",
          text: ({ subject, current }) => (current ? `(checked out) ${subject}` : subject),
          searched: false,
        },
      ],
    };
  },
  open: async ({ name, current, repository }) => {
    await act("legit-status", repository.root);
    if (!current) await act("legit-branch-checkout", name);
  },
  preview: ({ name, repository }) => previews().previewBranch(repository, name),
});
