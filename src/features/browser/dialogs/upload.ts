// File inputs.

import { basename, dirname } from "node:path";
import {
  type CDPSession,
  callWithNodes,
  choose,
  ignore,
  isDirectory,
  type Protocol,
  promptForFile,
  reportError,
  UserError,
  type WebBuffer,
  warn,
} from "keel/core";
import { askForPage, siteOf } from "./ask";

let lastFolder: string | undefined;

async function pick(site: string, kind: "one" | "many" | "folder"): Promise<string[]> {
  if (kind === "folder") return [await promptForFile(`Folder to upload to ${site}`, { expect: "directory" })];
  const files: string[] = [];
  for (;;) {
    const directory = files[0] ? dirname(files.at(-1) ?? "") : lastFolder;
    const file = await promptForFile(`File to upload to ${site}`, { directory, expect: "existing" });
    if (isDirectory(file)) throw new UserError(`${file} is a folder, and the page asks for a file`);
    if (!files.includes(file)) files.push(file);
    if (kind === "one") return files;
    const names = files.map((path) => basename(path)).join(", ");
    if ((await choose(`Chosen: ${names}`, ["upload", "add another file"])) === "upload") return files;
  }
}

async function fillInput(
  cdp: CDPSession,
  backendNodeId: number,
  many: boolean,
  buffer: WebBuffer,
  site: string,
): Promise<void> {
  const { node } = await cdp.send("DOM.describeNode", { backendNodeId });
  const wantsFolder = node.attributes?.some((text, index) => index % 2 === 0 && text === "webkitdirectory");
  const files = await askForPage(buffer, () => pick(site, wantsFolder ? "folder" : many ? "many" : "one"));
  if (files?.[0]) {
    if (!buffer.nosave) lastFolder = dirname(files[0]);
    await cdp.send("DOM.setFileInputFiles", { files, backendNodeId });
    return;
  }
  await callWithNodes(cdp, `(input) => input.dispatchEvent(new Event("cancel", { bubbles: true }))`, [backendNodeId]);
}

const choosing = new WeakSet<WebBuffer>();

export async function chooseFiles(
  { backendNodeId, mode, frameId }: Protocol.Page.FileChooserOpenedEvent,
  cdp: CDPSession,
  buffer: WebBuffer,
): Promise<void> {
  if (backendNodeId === undefined) return warn("This page wants the File System Access API, which Keel does not have");
  if (choosing.has(buffer)) return;
  choosing.add(buffer);
  try {
    const document = buffer.frame?.documents.values().find((other) => other.frameId === frameId);
    const site = siteOf(document?.isTop === false ? String(await document.evaluate("origin")) : buffer.url);
    await fillInput(cdp, backendNodeId, mode === "selectMultiple", buffer, site);
  } catch (error) {
    // Anything else means that the input has gone.
    (error instanceof UserError ? reportError : ignore)(error);
  } finally {
    choosing.delete(buffer);
  }
}
