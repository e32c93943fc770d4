// The JavaScript that carries scripts and styles into documents.

import { join } from "node:path";
import { bundle, definePageModule, type Protocol, version } from "keel/core";
import { readsValues } from "./calls";
import type { Script } from "./library";
import type { Setup, Style } from "./protocol";
import { valuesOf } from "./values";

export type Injection = Protocol.Page.AddScriptToEvaluateOnNewDocumentRequest;

const runtime = definePageModule(new URL("./runtime.page.ts", import.meta.url));
const styling = definePageModule(new URL("./styles.page.ts", import.meta.url));
/** What needs nothing of Bun, and so can be given where the page could tamper with it. */
const harmless = [
  "none",
  "unsafewindow",
  "info",
  "log",
  "addstyle",
  "addelement",
  "getresourcetext",
  "getresourceurl",
  "window.onurlchange",
];

/** The name of a script's own world; nothing if it runs in the page's. */
export function worldOf({ id, header: { grants } }: Script): string | undefined {
  const wantsPage = grants.length === 0 || grants.includes("none") || grants.includes("unsafewindow");
  return wantsPage && grants.every((grant) => harmless.includes(grant)) ? undefined : `user script ${id}`;
}

/** Whether a script has grants that need a world of its own, but must itself run in the page's. */
function borrows(script: Script): boolean {
  const { "inject-into": [into] = [], sandbox: [sandbox] = [] } = script.header.fields;
  if (!worldOf(script) || into === "content" || sandbox === "DOM") return false;
  return into === "page" || /\bunsafeWindow\b/.test(script.code);
}

/** These worlds have no page script of Keel's, so the module is given a stand-in that hands it to `use`. */
const withModule = (source: string, use: string, data: string): string =>
  `((...data) => { const keel = { define: (_, make) => (${use})(make, ...data) }; ${source} })(${data})`;

export async function scriptInjector(): Promise<(script: Script, nosave: boolean) => Injection[]> {
  // As a plain script it has none of the bundler's helpers, which a page could have tampered with.
  const [source, borrower] = await Promise.all([
    runtime.source(),
    bundle(join(import.meta.dir, "borrow.page.ts"), "iife"),
  ]);
  return (script, nosave) => {
    const { header, name, resources, code } = script;
    const { include, exclude, noFrames, runAt, grants, fields } = header;
    const worldName = worldOf(script);
    const about = Object.fromEntries(
      ["namespace", "version", "description", "author"].map((key) => [key, fields[key]?.[0] ?? ""]),
    );
    const lists = { matches: fields.match ?? [], includes: fields.include ?? [], excludes: fields.exclude ?? [] };
    const info = { scriptHandler: "Keel", version, script: { name, runAt, ...about, ...lists } };
    const values = readsValues(script) ? valuesOf(script.id, nosave) : [];
    const setup: Setup = {
      include,
      exclude,
      noFrames,
      runAt,
      grants,
      info,
      values,
      resources,
      id: String(Bun.hash(script.id)),
      isolated: !!worldName,
      lends: borrows(script),
    };
    const calls = [...new Set(code.match(/\bGM_\w+/g))].join(",");
    const body = `({ GM, unsafeWindow, ${calls} }) => async function () {${code}\n}`;
    const own = withModule(source, "(make, ...rest) => make().start(...rest)", `${JSON.stringify(setup)}, ${body}`);
    if (!setup.lends) return [{ worldName, source: own }];
    const scoped = `({ GM, unsafeWindow, ${calls} }, keelGlobals) => { with (keelGlobals) return async function () {${code}\n} }`;
    // It must run right after the script's own world has, so whenever that one is added anew, so is this.
    const inPage = `((body, id) => { "use strict"; ${borrower} })(${scoped}, "${Bun.hash(script.id)}") // ${Bun.hash(own)}`;
    return [{ worldName, source: own }, { source: inPage }];
  };
}

/** It replaces the styles that an earlier one gave the document. */
export async function styleInjector(): Promise<(styles: readonly Style[]) => Injection> {
  const source = await styling.source();
  return (styles) => ({
    worldName: "user styles",
    runImmediately: true,
    source: withModule(
      source,
      "(make, styles) => (globalThis.keelStyles = Object.hasOwn(globalThis, 'keelStyles') ? keelStyles : make()).set(styles)",
      JSON.stringify(styles),
    ),
  });
}
