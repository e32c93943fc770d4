import { configPath, isInside, type TextBuffer } from "keel/core";

const ids: Record<string, string> = { tsx: "typescriptreact", shell: "shellscript" };

/** The files that tools read as JSON with comments, though their names may not say so. */
const commented =
  /(\.(jsonc|code-snippets|code-workspace)|\/([tj]sconfig([.-][^/]*)?|[^/]*\.tsconfig|\.vscode\/[^/]+|\.?devcontainer|\.eslintrc|\.oxlintrc|\.babelrc|babel\.config|deno|turbo|tslint|typedoc|api-extractor|language-configuration)\.json|\/\.(eslint|babel|swc|jshint)rc|\/bun\.lock)$/;

/** The name that language servers and VS Code have for a buffer's language. */
export function languageId({ majorMode = "", file = "" }: TextBuffer): string {
  const name = majorMode.replace(/-mode$/, "");
  if (name === "json" && (commented.test(file) || (file && isInside(file, configPath("snippets"))))) return "jsonc";
  if (name === "terraform" && file.endsWith(".tfvars")) return "terraform-vars";
  return file.endsWith(".jsx") ? "javascriptreact" : (ids[name] ?? name);
}
