import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { configPath, keelRoot, writeFileSafely } from "keel/core";

const firstConfig = `import { configure } from "keel";

// load-config-file applies this file. The manual has examples, and list-settings has every setting.
configure({ keyscheme: "cua" });
`;

const tsconfig = {
  extends: join(keelRoot, "tsconfig.json"),
  compilerOptions: {
    paths: {
      keel: [join(keelRoot, "src/index.ts")],
      "keel/core": [join(keelRoot, "src/platform.ts")],
      "keel/page": [join(keelRoot, "src/page-platform.ts")],
      "hono/jsx/*": [join(dirname(require.resolve("hono/jsx")), "*")],
    },
    typeRoots: [dirname(dirname(require.resolve("bun-types/package.json")))],
  },
  include: [".", join(keelRoot, "src/assets.d.ts")],
  exclude: ["node_modules"],
};

/** Writes a first config file and, in Keel's own config folder, what tells editors where `keel` is. */
export function scaffold(config: string): void {
  if (!existsSync(config)) writeFileSafely(config, firstConfig);
  const project = configPath("tsconfig.json");
  if (dirname(config) === dirname(project) && !existsSync(project))
    writeFileSafely(project, `${JSON.stringify(tsconfig, null, 2)}\n`);
}
