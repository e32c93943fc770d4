import {
  arg,
  configFiles,
  defineCommand,
  defineKeys,
  echo,
  holdKeys,
  loadConfig,
  loadFile,
  run,
  UserError,
} from "keel/core";
import "./prompt-style";

defineKeys("base-mode", { cua: { "C-O": "load-file" } });
defineKeys("document-mode", { emacs: { "C-o": "load-file" } });

defineCommand({
  name: "load-file",
  doc: "Run a TypeScript or JavaScript file now, in place of what an earlier run of it defined.",
  args: { file: arg.existingFile("Load file") },
  run: async ({ file }, { interactive }) => {
    await holdKeys(loadFile(file), 2000);
    if (interactive) echo(`Loaded ${file}`);
  },
});

defineCommand({
  name: "load-config-file",
  doc: "Take back what the configuration defined, and load it again.",
  run: async () => {
    if (await holdKeys(loadConfig(), 2000)) echo("Loaded the configuration");
  },
});

defineCommand({
  name: "open-init-file",
  doc: "Open config.ts, beside a tsconfig.json through which any editor completes Keel's API.",
  run: async () => {
    const { config } = configFiles();
    if (!config) throw new UserError("Keel was started without a config file");
    (await import("./scaffold")).scaffold(config);
    await run("find-file", config);
  },
});
