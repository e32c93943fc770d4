// Legit beside plain Git and Magit, in large repositories.

import { configure, currentBuffer, run } from "keel";
import { gitRepository, numbered } from "../features/vcs/legit/repository";
import { counted, median, scale, timed } from "./support";

const fileCount = 20_000 * scale;
const pathOf = (index) => `folder-${index % 200}/file-${index}.txt`;
const blob = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;

/** A repository of `commits`, each a list of paths with their new text. */
function imported(commits) {
  const repository = gitRepository();
  const stream = commits.map(
    (files, index) =>
      `commit refs/heads/main\ncommitter Ada <ada@example.org> ${1e9 + index} +0000\n${blob(`Commit ${index}`)}` +
      files.map(([path, text]) => `M 100644 inline ${path}\n${blob(text)}`).join(""),
  );
  const { exitCode, stderr } = repository.attempt(["git", "fast-import", "--quiet"], { input: stream.join("") });
  if (exitCode !== 0) throw new Error(stderr);
  repository.git("reset", "-q", "--hard");
  return repository;
}

/** The median time of each piece of work. They take turns, so that all meet the same noise. */
async function compare(works, rounds = 15) {
  const times = works.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, work] of works.entries()) times[index].push(await timed(work));
  }
  return times.map(median);
}

/** The median time of a form in Magit, after the status has opened. */
function magit(repository, form) {
  const program = `(progn (package-initialize) (require 'magit) (magit-status-setup-buffer default-directory)
    (princ (nth 1 (sort (mapcar (lambda (_) (car (benchmark-run ${form}))) '(1 2 3)) '<))))`;
  return { name: "Magit", value: 1000 * Number(repository.exec("emacs", "--batch", "--eval", program)) };
}

async function refreshRows() {
  const files = Array.from({ length: fileCount }, (_, index) => [pathOf(index), `${index}\n${numbered(20)}`]);
  const repository = imported([files]);
  // Git reads again every file that is as new as the index.
  await Bun.sleep(1100);
  const rows = [];
  for (const changed of [20, 1000]) {
    repository.write(Object.fromEntries(files.slice(0, changed).map(([path, text]) => [path, `${text}more\n`])));
    repository.git("status");
    await run("legit-status", repository.root);
    if (!currentBuffer().text.includes(`Unstaged changes (${changed})`)) throw new Error("The status is wrong");
    const [own, git] = await compare([() => run("legit-refresh"), () => repository.git("status")]);
    const name = `legit refresh, ${changed} of ${counted(fileCount)} files changed`;
    const peer = magit(repository, "(magit-refresh)");
    rows.push(
      {
        name,
        value: own,
        unit: "ms",
        peer: { name: "git status", value: git },
        target: "at most twice git status",
        met: own <= 2 * git,
      },
      { name, value: own, unit: "ms", peer, target: "faster than Magit", met: own < peer.value },
    );
    await run("legit-quit");
  }
  return rows;
}

async function logRows() {
  const [long, short] = [100_000 * scale, 100].map((length) =>
    imported(Array.from({ length }, (_, index) => (index ? [] : [["a", "1"]]))),
  );
  // Both show the same number of rows.
  const undo = configure({ legitLogPageSize: 100 });
  const times = [[], []];
  for (let round = 0; round < 15; round++) {
    for (const [index, repository] of [long, short].entries()) {
      await run("legit-status", repository.root);
      times[index].push(await timed(() => run("legit-commits-log")));
      await run("legit-quit");
    }
  }
  undo();
  const [own, small] = times.map(median);
  const name = `legit log of ${counted(100_000 * scale)} commits`;
  const peer = magit(long, `(magit-log-setup-buffer '("main") '("-n100" "--graph" "--decorate") nil)`);
  return [
    {
      name,
      value: own,
      unit: "ms",
      peer: { name: "100 commits", value: small },
      target: "within a quarter of 100 commits",
      met: own <= 1.25 * small,
    },
    { name, value: own, unit: "ms", peer, target: "faster than Magit", met: own < peer.value },
  ];
}

export default async function legit() {
  return [...(await refreshRows()), ...(await logRows())];
}
