import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../../support/scratch";

/** The text of an extension whose command `name` gives `answer`. */
export const answering = (name, answer) =>
  `import { defineCommand } from "keel"; export const answer = "${answer}";
   defineCommand({ name: "${name}", doc: "Answer.", run: () => answer });`;

/** A Git repository. `commit` writes files, and gives the new commit's id. */
export function repository(name) {
  const path = join(scratch(), name);
  mkdirSync(path);
  const git = (...args) =>
    Bun.spawnSync(["git", "-c", "user.name=T", "-c", "user.email=t@example.test", ...args], {
      cwd: path,
      env: process.env,
    })
      .stdout.toString()
      .trim();
  git("init", "-b", "main");
  const commit = (files) => {
    for (const [file, text] of Object.entries(files)) writeFileSync(join(path, file), text);
    git("add", ".");
    git("commit", "-m", "Change");
    return git("rev-parse", "HEAD");
  };
  return { path, url: `file://${path}`, git, commit };
}

export function tarball(manifest, files) {
  const all = Object.entries({ "package.json": JSON.stringify(manifest), ...files });
  const folder = scratch(Object.fromEntries(all.map(([name, text]) => [`package/${name}`, text])));
  const path = join(folder, `${manifest.name.replace("/", "-")}-${manifest.version}.tgz`);
  Bun.spawnSync(["tar", "czf", path, "package"], { cwd: folder });
  return path;
}

/** An npm registry on loopback, which has only what is published to it. */
export function registry() {
  const published = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch(request) {
      const { pathname } = new URL(request.url);
      const file = published.find(({ dist }) => dist.tarball === request.url)?.file;
      if (file) return new Response(Bun.file(file));
      const versions = published.filter(({ name }) => decodeURIComponent(pathname) === `/${name}`);
      if (versions.length === 0) return new Response("{}", { status: 404 });
      return Response.json({
        name: versions[0].name,
        "dist-tags": { latest: versions.at(-1).version },
        versions: Object.fromEntries(versions.map((manifest) => [manifest.version, manifest])),
      });
    },
  });
  server.unref();
  const url = server.url.href;
  return {
    env: { NPM_CONFIG_REGISTRY: url, npm_config_registry: url, BUN_CONFIG_REGISTRY: url },
    publish(manifest, files) {
      const dist = { tarball: `${url}${manifest.name}/-/${manifest.name}-${manifest.version}.tgz` };
      published.push({ ...manifest, dist, file: tarball(manifest, files) });
    },
  };
}
