// Uses legit as a person does, in this process and with no window.

import { afterEach } from "bun:test";
import {
  configure,
  createTextBuffer,
  currentBuffer,
  currentPrompt,
  currentWindow,
  deleteBuffer,
  isTextBuffer,
  keysFor,
  listBuffers,
  listMessages,
  press,
  run,
  showBuffer,
} from "keel";

export const text = () => currentBuffer().text;
export const line = () => currentBuffer().point.line.text;
export const lastMessage = () => listMessages().at(-1)?.text;
export const diff = () => currentWindow().workspace.panes[1].buffer;
export const answer = (typed) => `${keysFor(typed)} return`;
export const open = (repository) => run("legit-status", repository.root);

/** Presses keys, and fails with Keel's own message if a command does. */
export async function keys(sequence) {
  if (!(await press(sequence))) throw new Error(`${sequence}: ${lastMessage()}`);
}

/** Presses keys that must fail, and gives the message. */
export async function refusal(sequence) {
  if (await press(sequence)) throw new Error(`${sequence} did not fail`);
  await Promise.resolve();
  return lastMessage();
}

function find(wanted, after = "") {
  const at = text().indexOf(wanted, text().indexOf(after));
  if (at < 0) throw new Error(`No "${wanted}" in:\n${text()}`);
  return at;
}

/** Puts the point on some text, the first after `after`. */
export function goTo(wanted, after) {
  currentBuffer().point.moveTo(find(wanted, after));
}

export function select(first, last) {
  currentBuffer().dispatch({ selection: { anchor: find(first), head: find(last, first) + last.length } });
}

export function replaceMessage(message) {
  const buffer = currentBuffer();
  buffer.replace(0, buffer.length, message);
}

export function cleanUpAfterEach() {
  afterEach(async () => {
    while (currentPrompt()) currentPrompt().cancel();
    if (currentBuffer().hasMode("legit-mode")) await run("legit-quit");
    configure({ keyscheme: "cua" });
    const stale = listBuffers().filter(isTextBuffer);
    showBuffer(createTextBuffer({ name: "spare", temporary: true }));
    await run("delete-other-panes");
    for (const buffer of stale) await deleteBuffer(buffer, { force: true });
  });
}

/** The lines of the current buffer that have a face in a layer, each after that face without its prefix. */
export function painted(layer, prefix) {
  const buffer = currentBuffer();
  return buffer.properties.spans(0, undefined, layer).flatMap(({ from, to, properties }) =>
    buffer.text
      .slice(from, to)
      .replace(/\n$/, "")
      .split("\n")
      .map((one) => `${properties.lineFace.replace(prefix, "")}: ${one}`),
  );
}
