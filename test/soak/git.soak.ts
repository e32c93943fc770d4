// legit's commands on a repository with every kind of change, while other programs change it too.

import { gitRepository, numbered } from "../features/vcs/legit/repository";
import { keysFor, until } from "../support/keel";
import { commandActs, promptActs, startConfined } from "./support";

export const roundLength = 25;

const around = "next-line previous-line mark-set next-pane delete-pane delete-other-panes delete-current-buffer";

function busyRepository() {
  const repository = gitRepository({ "a.txt": numbered(40), "b c.txt": "b\n", "gone.txt": "g\n" });
  repository.publish();
  repository.git("checkout", "-qb", "side");
  repository.commit("side", { "b c.txt": "side\n" }).git("checkout", "-q", "main");
  repository.commit("second", { "b c.txt": "main\n" }).commit("third", { "d.txt": "d\n" });
  repository.write({ "d.txt": "stashed\n" }).git("stash", "-q");
  return repository;
}

export async function start() {
  const keel = await startConfined();
  const legit = await keel.eval(`listCommands()
    .filter(({ name, methods }) => methods[0].source?.file.includes("features/vcs/legit/") && !/-mode$|browse-remote|menu-choose|switch|-exec$|bisect-run|worktree-(add|branch|move)/.test(name))
    .map(({ name }) => name).join(" ")`);
  const commands = commandActs(keel, `${around} ${legit}`);
  let repository;
  const acts = {
    ...promptActs(keel),
    ...Object.fromEntries([1, 2, 3, 4].map((n) => [`down${n}`, () => keel.press("down ".repeat(n * n).trim())])),
    type: () => keel.keys(keysFor("n")),
    wait: (random) => Bun.sleep(random.below(300)),
    change: () => repository.write({ "a.txt": `changed\n${numbered(39)}` }),
    commit: () => repository.attempt(["git", "commit", "-qam", "outside"]),
    ...commands,
  };
  return {
    keel,
    acts,
    /** Most commands work in one kind of buffer, and many ask something. */
    async choose(random) {
      const here = await keel.eval(`currentPrompt() ? [] : ${JSON.stringify(Object.keys(commands))}
        .filter((name) => findMethod(name, [currentBuffer()]))`);
      const others = Object.keys(acts).filter((name) => !commands[name]);
      if (here.length === 0) return random.pick(Object.keys(promptActs(keel)));
      return random.pick(random.below(3) ? here : others);
    },
    async begin(random) {
      await keel.reset();
      repository = busyRepository();
      if (random.below(3)) {
        repository.write({ "a.txt": `first\n${numbered(40)}last`, "new.txt": "new\n" }).git("rm", "-q", "gone.txt");
      }
      await keel.run("find-file", repository.path("a.txt"));
      await keel.run("legit-status");
    },
    async check() {
      await keel.reset();
      await until(() => repository.attempt(["git", "update-index", "-q", "--really-refresh", "--unmerged"]).stderr, "");
      repository.git("fsck", "--no-dangling");
    },
  };
}
