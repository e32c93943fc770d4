import { describe, expect, test } from "bun:test";
import { chmodSync } from "node:fs";
import { currentPrompt, press, run } from "keel";
import { hostedUrl } from "../../../../src/features/vcs/legit/vcs/hosting";
import { until } from "../../../support/wait";
import { answer, cleanUpAfterEach, keys, lastMessage, line, open, refusal, text } from "./driver";
import { gitRepository } from "./repository";

cleanUpAfterEach();

/** A repository with a commit to push, whose remote has one to pull. */
function diverged() {
  const repository = gitRepository({ a: "1" });
  const remote = repository.publish();
  remote.clone().commit("theirs", { b: "1" }).git("push", "-q", "origin", "main", "main:feature");
  return { repository: repository.commit("mine", { c: "1" }), remote };
}

function serve(repository, respond) {
  const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: respond });
  repository.git("config", "remote.origin.url", `${server.url}project.git`);
  repository.git("config", "http.proxy", "");
  return { [Symbol.dispose]: () => void server.stop(true) };
}

test("a push is refused in Git's words, and forced only with the lease", async () => {
  const { repository, remote } = diverged();
  await open(repository);
  expect(await refusal("P p")).toContain("[rejected]");
  expect(await refusal("P - f p")).toContain("stale info");
  await keys("f u");
  expect(text()).toContain("ahead 1, behind 1");
  await refusal("P - f - f p");
  await keys("P - f p");
  expect(remote.subjects()).toEqual(["mine", "first"]);
});

test("pull merges, or with the switch rebases", async () => {
  const { repository, remote } = diverged();
  await open(repository);
  await keys("F p");
  expect(repository.subjects()[0]).toStartWith("Merge branch");
  repository.git("reset", "-q", "--hard", "HEAD~");
  await keys("F - r u");
  await keys("P u");
  expect([remote.subjects(), text()]).toEqual([["mine", "theirs", "first"], expect.stringContaining("up to date")]);
});

test("tracks a remote branch, asks for a missing upstream, and pushes tags", async () => {
  const { repository, remote } = diverged();
  await open(repository);
  await keys("f a");
  await keys(`b l ${answer("feature")}`);
  expect(repository.git("rev-parse", "--abbrev-ref", "@{u}")).toBe("origin/feature");
  await keys(`b c ${answer("new")} return t t ${answer("v1")} P u return`);
  await keys("P t");
  expect([repository.git("rev-parse", "--abbrev-ref", "@{u}"), remote.git("tag")]).toEqual(["origin/new", "v1"]);
});

test("asks for credentials, with the password masked", async () => {
  const { repository, remote } = diverged();
  remote.git("update-server-info");
  using _server = serve(repository, async ({ headers, url }) => {
    if (headers.get("authorization") !== `Basic ${btoa("ada:s3 cret")}`) {
      return new Response("", { status: 401, headers: { "www-authenticate": 'Basic realm="x"' } });
    }
    const file = Bun.file(remote.path(new URL(url).pathname.replace("/project.git", "")));
    return (await file.exists()) ? new Response(file) : new Response("", { status: 404 });
  });
  await open(repository);
  await keys("f u");
  expect(await refusal("escape")).toBe("git was cancelled");
  await keys("f u");
  expect([currentPrompt().title, currentPrompt().options.secret]).toEqual([expect.stringContaining("Username"), false]);
  await keys(answer("ada"));
  expect([currentPrompt().title, currentPrompt().options.secret]).toEqual([expect.stringContaining("Password"), true]);
  await keys(answer("s3 cret"));
  expect(text()).toContain("behind 1");
  await keys("$");
  expect(text()).not.toContain("cret");
});

test("a remote that never answers holds no key, and is cancelled", async () => {
  const { repository } = diverged();
  const asked = Promise.withResolvers();
  using _server = serve(repository, () => new Promise(() => asked.resolve()));
  await open(repository);
  const fetching = press("f u");
  await asked.promise;
  await keys("M-n");
  expect(line()).toStartWith("Recent commits");
  await keys("C-g");
  expect(await fetching).toBe(false);
  await until(lastMessage, "git was cancelled");
});

test.each([
  ["git@github.com:ada/keel.git", "https://github.com/ada/keel/blob/fix/a/a%20b%23.ts#L3-L5"],
  [
    "https://ada:token@gitlab.example.org:8443/a/b/c.git/",
    "https://gitlab.example.org:8443/a/b/c/-/blob/fix/a/a%20b%23.ts#L3-5",
  ],
  ["ssh://git@codeberg.org:22/ada/keel", "https://codeberg.org/ada/keel/src/branch/fix/a/a%20b%23.ts#L3-L5"],
  ["git@bitbucket.org:ada/keel.git", "https://bitbucket.org/ada/keel/src/fix/a/a%20b%23.ts#lines-3:5"],
])("the page of some lines of %s", (remote, url) => {
  const place = { revision: "fix/a", detached: false, path: "a b#.ts", lines: [3, 5] };
  expect(hostedUrl(remote, place)).toBe(url);
  expect(() => hostedUrl("/srv/keel.git", place)).toThrow("not on a website");
});

describe("ssh's askpass", () => {
  /** Stands in for ssh with a security key, and calls the askpass program as OpenSSH's `notify_start` does. */
  async function withSsh(script) {
    const { repository, remote } = diverged();
    const ssh = repository.write({ ".git/ssh": `#!/bin/sh\n${script}\nexec sh -c "$2"\n` }).path(".git/ssh");
    chmodSync(ssh, 0o755);
    repository.git("config", "core.sshCommand", ssh);
    repository.git("config", "ssh.variant", "simple");
    repository.git("remote", "set-url", "origin", `host:${remote.root}`);
    await run("project-trust", repository.root);
    await open(repository);
    return repository;
  }

  test("shows a request to touch a security key as a notice", async () => {
    const repository = await withSsh(`SSH_ASKPASS_PROMPT=none "$SSH_ASKPASS" "Confirm user presence" >/dev/null &
      until [ -e .git/touched ]; do sleep 0.02; done; kill $!`);
    const fetching = press("f u");
    await until(lastMessage, "Confirm user presence");
    expect(currentPrompt()).toBeUndefined();
    repository.write({ ".git/touched": "" });
    await fetching;
    await until(() => text().includes("behind 1"));
  });

  test("asks yes or no where ssh wants a confirmation", async () => {
    await withSsh(`SSH_ASKPASS_PROMPT=confirm "$SSH_ASKPASS" "Allow use of key?" >/dev/null || exit 1`);
    await keys("f u");
    expect([currentPrompt().title, !!currentPrompt().options.secret]).toEqual(["Allow use of key?", false]);
    await keys(answer("yes"));
    expect(text()).toContain("behind 1");
  });
});
