import {
  abbreviatePath,
  createTextBuffer,
  currentWindow,
  focusPane,
  holdKeys,
  ignore,
  isTextBuffer,
  listBuffers,
  promptOne,
  showBuffer,
  splitPane,
  type TextBuffer,
  UserError,
  type WebBuffer,
} from "keel/core";
import { detectLanguage } from "../../editor/editing/index";
import { visitFile } from "../../workbench/files/index";
import { likelyProjects, matchingFiles, namesOf } from "./project";
import type { Origin } from "./scripts";

/** The page's own copy of a source, to read. */
async function copyOf({ url, content }: Origin, page: WebBuffer): Promise<TextBuffer> {
  const text = (await holdKeys(content().catch(ignore)))?.replace(/\r\n?/g, "\n");
  if (text === undefined) throw new UserError(`No file was found for ${url}; set-page-project says where to look`);
  const name = `${URL.parse(page.url)?.host || "page"}: ${namesOf(url).at(-1)}`;
  const open = listBuffers()
    .filter(isTextBuffer)
    .find((other) => other.name === name && other.text === text);
  if (open) return open;
  const buffer = createTextBuffer({ name, text, readOnly: true, temporary: true, opener: page });
  buffer.nosave = page.nosave;
  const language = detectLanguage(buffer);
  if (language) await buffer.enableMode(language.name);
  return buffer;
}

async function sourceOf(origin: Origin, page: WebBuffer): Promise<TextBuffer> {
  const files = await holdKeys(matchingFiles(origin.url, likelyProjects(page)));
  const [file] = files;
  if (!file) return copyOf(origin, page);
  if (files.length === 1) return visitFile(file);
  return visitFile(
    await promptOne({ label: "Source", sources: [{ name: "Files", items: files.map(abbreviatePath) }] }),
  );
}

/** Shows a place in the source, leaving the page and its console in sight. */
export async function visitOrigin(origin: Origin, page: WebBuffer): Promise<void> {
  const buffer = await sourceOf(origin, page);
  const panes = currentWindow().workspace.panes.filter(({ panel }) => !panel);
  const pane =
    panes.find((other) => other.buffer === buffer) ??
    panes.find((other) => other.buffer !== page && !other.buffer.hasMode("console-mode"));
  focusPane(pane ? showBuffer(buffer, pane) : splitPane("right", { buffer, pane: panes[0] }));
  buffer.point.moveToLine(origin.line, Math.max(0, origin.column - 1));
  buffer.dispatch({ scrollIntoView: true });
}
