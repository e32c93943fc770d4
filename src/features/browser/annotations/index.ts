import { existsSync } from "node:fs";
import {
  arg,
  configure,
  currentWebBuffer,
  defineArg,
  defineCommand,
  defineMode,
  definePage,
  definePageModule,
  echo,
  errorMessage,
  flash,
  type Invocation,
  ignore,
  isWebBuffer,
  listBuffers,
  openPage,
  type PageDocument,
  panesOf,
  prompt,
  promptForString,
  run,
  type Source,
  UserError,
  type WebBuffer,
  warn,
  webHooks,
  z,
} from "keel/core";
import { promptForTags, tagsArg } from "../bookmarks/index";
import type { AnnotationsPage, Passage } from "./protocol";
import { type Annotation, annotationFile, annotationsOf, idOf, listAnnotations } from "./store";

export { type Annotation, listAnnotations };

const page = definePageModule<AnnotationsPage>(new URL("./annotations.page.ts", import.meta.url));
const highlighted = new WeakSet<PageDocument>();
let lastFault = "";

/** A page can see its highlights, and so know its reader again. A nosave buffer therefore gets none. */
function notesFor(buffer: WebBuffer): Annotation[] {
  try {
    return buffer.hasMode("annotate-mode") && !buffer.nosave ? annotationsOf(buffer.url) : [];
  } catch (error) {
    if (errorMessage(error) !== lastFault) warn(errorMessage(error));
    lastFault = errorMessage(error);
    return [];
  }
}

/** The page gets the passages, which are its own text, and never the notes. */
async function highlight(buffer: WebBuffer): Promise<void> {
  const top = buffer.frame?.top;
  if (!top || buffer.deleted) return;
  const passages = notesFor(buffer).flatMap(({ quote, before, after }) => (quote ? [{ quote, before, after }] : []));
  if (passages.length === 0 && !highlighted.has(top)) return;
  highlighted.add(top);
  await page.in(top).highlight(passages).catch(ignore);
}

function highlightAll(): void {
  for (const buffer of listBuffers().filter(isWebBuffer)) void highlight(buffer);
}

defineMode<WebBuffer>({
  name: "annotate-mode",
  doc: "Highlight the passages that you have annotated.",
  kind: "web-buffer",
  label: false,
  enable: (buffer) => {
    if (buffer.frame) void highlight(buffer);
    return () => highlight(buffer);
  },
});

configure("web-buffer", { defaultModes: (modes) => [...modes, "annotate-mode"] });

webHooks.navigated.on("annotations", (buffer, { sameDocument }) => sameDocument && highlight(buffer));
webHooks.loaded.on("annotations", (buffer) => {
  const count = panesOf(buffer).length > 0 ? notesFor(buffer).length : 0;
  if (count > 0) flash(`This page has ${count} annotation${count === 1 ? "" : "s"}`);
  return highlight(buffer);
});

const noteArgs = { note: arg.string("Note").optional(), tags: tagsArg() };

async function annotate(
  { url, pageTitle: title }: WebBuffer,
  passage: Passage | undefined,
  given: { note?: string; tags?: string[] },
  { interactive }: Invocation,
): Promise<void> {
  // A fault in the file shows before the note is typed.
  const known = listAnnotations().flatMap(({ tags }) => tags);
  const note = given.note ?? (await promptForString("Note"));
  if (!passage && !note.trim()) throw new UserError("The note is empty");
  const tags = given.tags ?? (interactive ? await promptForTags(known) : []);
  const added = new Date().toISOString().replace(/\.\d+/, "");
  annotationFile.change(ignore, [{ url, title, ...passage, note, tags: tags.join(", "), added }]);
  highlightAll();
  echo("Saved the annotation");
}

defineCommand({
  name: "annotate-current-url",
  doc: "Write a note about this page.",
  mode: "annotate-mode",
  args: noteArgs,
  run: (given, invocation) => annotate(currentWebBuffer(), undefined, given, invocation),
});

defineCommand({
  name: "annotate-highlighted-text",
  doc: "Write a note about the selected passage, which is highlighted from now on.",
  mode: "annotate-mode",
  args: noteArgs,
  run: async (given, invocation) => {
    const buffer = currentWebBuffer();
    const selected = await page.in(await buffer.focusedDocument()).selection();
    const context = z.string().max(200).optional();
    const { data } = z.object({ quote: z.string().min(1), before: context, after: context }).safeParse(selected);
    if (!data) throw new UserError("Select some text first");
    await annotate(buffer, data, given, invocation);
  },
});

/** The annotations, for a prompt. */
export function annotationSource(): Source<Annotation> {
  return {
    name: "Annotations",
    items: listAnnotations().toReversed(),
    multiple: true,
    columns: [
      { name: "Note", text: ({ note }) => note, width: 2 },
      { name: "Passage", text: ({ quote = "" }) => quote, width: 2 },
      { name: "Page", text: ({ title, url }) => title || url, width: 2 },
      { name: "Tags", text: ({ tags }) => tags.join(", ") },
    ],
  };
}

/** The ids of annotations. A caller may give their notes or their quotes. */
function annotationsArg(label: string): z.ZodType<string[]> {
  const schema = z.union([z.string(), z.array(z.string())]).transform((given) => {
    const wanted = new Set<string | undefined>([given].flat());
    const found = listAnnotations().filter((one) => [idOf(one), one.note, one.quote].some((key) => wanted.has(key)));
    return found.map(idOf);
  });
  const ask = async (): Promise<string[]> => {
    if (listAnnotations().length === 0) throw new UserError("There are no annotations");
    return (await prompt({ label, history: false, sources: [annotationSource()] })).map(idOf);
  };
  const found = schema.refine((ids) => ids.length > 0, "No such annotation");
  return defineArg(found, { type: "annotations", label, ask });
}

definePage({
  name: "annotations",
  title: "Annotations",
  modes: ["help-mode"],
  css: `blockquote { margin: 4px 0; padding-left: 10px; border-left: 3px solid var(--highlight); color: var(--muted); }
    blockquote, .note { white-space: pre-wrap; } small { font-size: 12px; font-weight: 400; }`,
  render: async ({ req }) => (await import("./list")).AnnotationsView(req.query()),
});

defineCommand({
  name: "show-annotation",
  doc: "Pick annotations, and open a page of just those.",
  args: { annotations: annotationsArg("Show annotation") },
  run: ({ annotations }) => openPage("annotations", { ids: annotations.join(",") }),
});

defineCommand({ name: "show-annotations", doc: "Open a page of all annotations.", run: () => openPage("annotations") });

defineCommand({
  name: "show-annotations-for-current-url",
  doc: "Open a page of this page's annotations.",
  available: isWebBuffer,
  run: () => openPage("annotations", { url: currentWebBuffer().url }),
});

defineCommand({
  name: "delete-annotation",
  doc: "Pick annotations and delete them.",
  args: { annotations: annotationsArg("Delete annotation") },
  run: ({ annotations }) => {
    annotationFile.change((annotation) => (annotations.includes(idOf(annotation)) ? null : undefined));
    highlightAll();
  },
});

defineCommand({
  name: "edit-annotations",
  doc: "Open the file of annotations.",
  run: () => {
    if (!existsSync(annotationFile.path)) annotationFile.change(ignore);
    return run("find-file", annotationFile.path);
  },
});
