// The JavaScript that carries scripts and styles into documents.

import { definePageModule, type Protocol, version } from "keel";
import { readsValues } from "./calls";
import type { Script } from "./library";
import type { Setup, Style } from "./protocol";
import { valuesOf } from "./values";

export type Injection = Protocol.Page.AddScriptToEvaluateOnNewDocumentRequest;

const runtime = definePageModule(new URL("./runtime.page.ts", import.meta.url));
const styling = definePageModule(new URL("./styles.page.ts", import.meta.url));
/** What needs nothing of Bun, and so can be given where the page could tamper with it. */
const harmless = ["none", "unsafewindow", "info", "log", "addstyle", "addelement", "getresourcetext", "getresourceurl"];

/** The name of a script's own world; nothing if it runs in the page's. */
export function worldOf({ id, header: { grants } }: Script): string | undefined {
  const wantsPage = grants.length === 0 || grants.includes("none") || grants.includes("unsafewindow");
  return wantsPage && grants.every((grant) => harmless.includes(grant)) ? undefined : `user script ${id}`;
}

/** These worlds have no page script of Keel's, so the module is given a stand-in that hands it to `use`. */
const withModule = (source: string, use: string, data: string): string =>
  `((...data) => { const keel = { define: (_, make) => (${use})(make, ...data) }; ${source} })(${data})`;

export async function scriptInjector(): Promise<(script: Script, nosave: boolean) => Injection> {
  const source = await runtime.source();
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
    const setup: Setup = { include, exclude, noFrames, runAt, grants, info, values, resources, isolated: !!worldName };
    const calls = [...new Set(code.match(/\bGM_\w+/g))].join(",");
    const body = `({ GM, unsafeWindow, ${calls} }) => async function () {${code}\n}`;
    return {
      worldName,
      source: withModule(source, "(make, ...rest) => make().start(...rest)", `${JSON.stringify(setup)}, ${body}`),
    };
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
