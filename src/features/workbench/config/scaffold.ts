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
      "hono/jsx/*": [join(dirname(require.resolve("hono/jsx")), "*")],
    },
    typeRoots: [dirname(dirname(require.resolve("bun-types/package.json")))],
  },
  include: [".", join(keelRoot, "src/assets.d.ts")],
  exclude: ["node_modules", "modules"],
};

/** For the code in `modules/`, which runs in Chromium. */
const modulesTsconfig = {
  extends: join(keelRoot, "tsconfig.browser.json"),
  compilerOptions: {
    paths: {
      "keel/page": [join(keelRoot, "src/page-platform.ts")],
      "@codemirror/*": [join(require.resolve("@codemirror/view"), "../../../*")],
    },
  },
  include: ["."],
};

/** Writes a first config file and, in Keel's own config folder, what tells editors where `keel` is. */
export function scaffold(config: string): void {
  if (!existsSync(config)) writeFileSafely(config, firstConfig);
  if (dirname(config) !== configPath()) return;
  for (const [name, project] of Object.entries({ "tsconfig.json": tsconfig, "modules/tsconfig.json": modulesTsconfig }))
    if (!existsSync(configPath(name))) writeFileSafely(configPath(name), `${JSON.stringify(project, null, 2)}\n`);
}
