// The API reference: the names that src/api/ and `keel/page` list, with their declarations and comments.

import { join } from "node:path";
import { Hook, keelRoot, readFileText, userModule } from "keel/core";
import {
  type Declaration,
  declarationOf,
  declarationsOf,
  deprecations,
  foreignDocs,
} from "../src/features/workbench/help/declarations";
import { hooksIn } from "../src/features/workbench/help/topics";

const source = (path: string): string => readFileText(join(keelRoot, "src", path));

/** The names that some `export` statements give. */
export function exportedNames(code: string): string[] {
  const bare = code.replace(/\/\*.*?\*\//gs, "");
  return [...bare.matchAll(/^export (?:type )?(?:\{([^}]*)\}|(\w+))/gm)].flatMap(([, list, name]) =>
    (list ?? name ?? "").split(",").flatMap((one) => /\w+(?=\s*$)/.exec(one) ?? []),
  );
}

const sections = source("api/chosen.ts")
  .split("\n\n// ")
  .slice(1)
  .map((text) => ({ title: text.slice(0, text.indexOf("\n")), names: exportedNames(text) }));
const pageNames = exportedNames(source("page-platform.ts"));
const described = new Set([...sections.flatMap(({ names }) => names), ...pageNames]);

function asCode({ signature, members }: Declaration): string {
  const lines = members.map((member) => `${member.doc && `  /** ${member.doc} */\n`}  ${member.signature};\n`);
  return members.length > 0 ? `${signature} {\n${lines.join("")}}` : signature;
}

/** The interfaces that a declaration names, and that the page has not shown yet. */
function optionTypes({ signature, file }: Declaration): Declaration[] {
  const isParameter = (name: string): boolean => new RegExp(`[<,] ?${name}( extends| =|>\\()`).test(signature);
  return (signature.match(/\b[A-Z]\w+/g) ?? []).flatMap((name) => {
    const all = declarationsOf(name).filter((found) => /^(interface|type) /.test(found.signature));
    const type = all.find((found) => found.file === file) ?? (all.length === 1 ? all[0] : undefined);
    if (!type || described.has(name) || isParameter(name)) return [];
    described.add(name);
    return [type];
  });
}

function entry(name: string): string {
  const value = userModule("keel")[name];
  // `keel/page` only fills in the DOM's types for the declarations that Bun shares.
  const declared = pageNames.includes(name) ? declarationsOf(name).find(({ doc }) => doc) : declarationOf(name, value);
  const doc = foreignDocs[name] ?? declared?.doc;
  if (!doc) throw new Error(`${name} is public, and has no doc comment`);
  const hooks = hooksIn(name, value).map((hook) => `- \`${hook.name}\`: ${hook.doc}`);
  const isBare = !declared || /^const \w+$/.test(declared.signature);
  const code = isBare ? "" : `\`\`\`ts\n${[declared, ...optionTypes(declared)].map(asCode).join("\n\n")}\n\`\`\``;
  return [`### ${name}`, doc, value instanceof Hook && value.doc, hooks.join("\n"), code].filter(Boolean).join("\n\n");
}

export function apiPage(): string {
  const old = Map.groupBy(deprecations(), ([, advice]) => advice);
  const rows = [...old].map(([advice, all]) => `| ${all.map(([name]) => `\`${name}\``).join(", ")} | ${advice} |`);
  return `# API

\`npm run docs\` writes this page. Configs, scripts and extensions import these names from \`keel\`.
[Configuration](../guide/configuration.md) and [Scripting](../guide/scripting.md) have examples.

\`keel/core\` has the lower-level names that Keel's own features are written with; \`src/platform.ts\` lists them.

${sections.map(({ title, names }) => `## ${title}\n\n${names.map(entry).join("\n\n")}`).join("\n\n")}

## keel/page

[Code that runs in Chromium](../guide/configuration-modules.md) imports these from \`keel/page\`.

${pageNames.map(entry).join("\n\n")}

## Deprecated

These names are still exported from \`keel\`, and keep working.

| Names | Instead |
| - | - |
${rows.join("\n")}
`;
}
