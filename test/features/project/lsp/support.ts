import { join } from "node:path";
import { currentBuffer, listMessages, run } from "keel";
import { scratch } from "../../../support/scratch";

export async function open(files) {
  const root = scratch({ ...files, ".git/HEAD": "" });
  await run("find-file", join(root, Object.keys(files)[0]));
  return { root, buffer: currentBuffer() };
}

export const goTo = (text, offset = 0) => currentBuffer().point.moveTo(currentBuffer().text.lastIndexOf(text) + offset);
export const ahead = (length) => currentBuffer().text.substr(currentBuffer().point.position, length);
export const underlined = (buffer) =>
  buffer.properties.spans(0, undefined, "diagnostics").map(({ from, to }) => buffer.text.slice(from, to));
export const rows = () => currentBuffer().text.split("\n").slice(1);
export const said = (since) =>
  listMessages()
    .slice(listMessages().lastIndexOf(since) + 1)
    .map(({ text }) => text);

/** The text with its inlay hints, each between ‹ and ›. */
export const insets = ({ properties, text }) =>
  properties
    .spans(0, undefined, "inlay-hints")
    .map(({ from, to, properties: { before, after } }) => [before ? from : to, (before ?? after).text])
    .sort(([a], [b]) => b - a)
    .reduce((all, [at, hint]) => `${all.slice(0, at)}‹${hint.trim()}›${all.slice(at)}`, text);

/** The setting for the server in scripted-server.ts. */
export const scripted = (script) => ({
  command: [process.execPath, join(import.meta.dir, "scripted-server.ts"), JSON.stringify(script)],
});
