import { arg, currentWebBuffer, defineCommand, defineMode, defineSetting, echo, type WebBuffer, z } from "keel/core";

/** A user script or style: its text with its header, or where to get that. */
export type UserScriptSource = { code: string } | { file: string } | { url: string };

declare module "keel/core" {
  interface FeatureSettings {
    userScriptFolder: string;
    userScripts: UserScriptSource[];
    userStyles: { match: string | string[]; css: string }[];
  }
}

defineSetting({
  name: "userScriptFolder",
  doc: "The folder whose *.user.js and *.user.css files user-script-mode uses; if relative, under the config's folder.",
  schema: z.string(),
  default: "user-scripts",
});
defineSetting({
  name: "userScripts",
  doc: "More scripts for user-script-mode, each { code }, { file } or { url }.",
  schema: z.array(
    z.union([
      z.strictObject({ code: z.string() }),
      z.strictObject({ file: z.string() }),
      z.strictObject({ url: z.url({ protocol: /^https?$/ }) }),
    ]),
  ),
  default: [],
});
defineSetting({
  name: "userStyles",
  doc: "CSS that user-script-mode adds to pages, each { match, css }, where match is a domain or a @match pattern.",
  schema: z.array(z.strictObject({ match: z.union([z.string(), z.array(z.string())]), css: z.string() })),
  default: [],
});

const injection = (): typeof import("./inject") => require("./inject");

defineMode<WebBuffer>({
  name: "user-script-mode",
  doc: "Run your Greasemonkey scripts, and add your styles, in the pages that they are for.",
  kind: "web-buffer",
  label: "scripts",
  enable: (buffer) => buffer.withFrame((frame) => injection().inject(frame, buffer)),
});

defineCommand({
  name: "forget-user-script-hosts",
  doc: "Forget which hosts you allowed or refused to scripts that have no @connect line, so that they ask again.",
  run: async () => echo(`Forgot the answers about hosts (${(await import("./hosts")).forgetHosts()})`),
});

defineCommand({
  name: "user-script-menu",
  doc: "Run one of the commands that this page's user scripts have registered.",
  mode: "user-script-mode",
  args: { caption: arg.choice("Script command", () => [...injection().menuOf(currentWebBuffer()).keys()]) },
  run: ({ caption }) => injection().menuOf(currentWebBuffer()).get(caption)?.(),
});
