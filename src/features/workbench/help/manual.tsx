// The tutorial and the manual are the pages of docs/, with each command linked and shown with its present key.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { raw } from "hono/html";
import { html, Keys, keelRoot, listCommands, pageHref, readFileText, settings } from "keel/core";
import { keysOfCommands, sequencesOf } from "./keys";
import type { View } from "./page";
import { TopicLink } from "./parts";

/** These have pages of their own, made from the registries. */
const generated = ["commands", "settings"];
/** Pages come in the order of these beginnings of their names, and the rest after them. */
const order =
  "tutorial help command-line browsing web history modes user-scripts passwords editor projects language-servers git together workflows configuration scripting".split(
    " ",
  );

function chapters(): { name: string; title: string; text: string }[] {
  const found = readdirSync(join(keelRoot, "docs")).flatMap((file) => /^(.*)\.md$/.exec(file)?.[1] ?? []);
  const names = [
    ...new Set([...order, ""].flatMap((start) => found.filter((name) => name.startsWith(start)).sort())),
  ].filter((name) => !generated.includes(name));
  return names.map((name) => {
    const text = readFileText(join(keelRoot, "docs", `${name}.md`));
    return { name, title: /^# (.*)/m.exec(text)?.[1] ?? name, text };
  });
}

function chapterHref(name: string, heading: string | undefined): string {
  return generated.includes(name) ? pageHref(name) : `${pageHref("manual")}#${heading ?? `chapter-${name}`}`;
}

function renderer(keyscheme: string): (markdown: string) => ReturnType<typeof raw> {
  const keys = keysOfCommands(keyscheme);
  const commands = new Set(listCommands().map(({ name }) => name));
  const link = (code: string, name: string): string => {
    if (settings.find(name)) return html(<code>{<TopicLink kind="setting" name={name} />}</code>);
    if (!commands.has(name)) return code;
    const [key] = sequencesOf(keys.get(name));
    return html([<code>{<TopicLink kind="command" name={name} />}</code>, key && [" ", <Keys sequences={[key]} />]]);
  };
  return (markdown) =>
    raw(
      Bun.markdown
        .html(markdown, { noHtmlBlocks: true, noHtmlSpans: true, headings: { ids: true } })
        .replace(/<code>([\w-]+)<\/code>/g, link)
        .replace(/href="(?:\.\/)?([\w-]+)\.md(?:#([\w-]+))?"/g, (_, name, at) => `href="${chapterHref(name, at)}"`),
    );
}

const references = Object.entries({
  commands: "Every command, with its keys",
  settings: "Every setting",
  bindings: "The keys of a page",
  messages: "Messages",
  system: "System information",
});

export const contents: View = () => (
  <>
    <h1>Keel's manual</h1>
    <ul class="contents">
      {chapters().map(({ name, title }) => (
        <li>
          <a href={chapterHref(name, undefined)}>{title}</a>
        </li>
      ))}
      {references.map(([page, title]) => (
        <li>
          <a href={pageHref(page)}>{title}</a>
        </li>
      ))}
    </ul>
  </>
);

export const tutorial: View = (_, keyscheme) => <article>{renderer(keyscheme)(chapters()[0]?.text ?? "")}</article>;

export const manual: View = (query, keyscheme) => {
  const render = renderer(keyscheme);
  return (
    <>
      {contents(query, keyscheme)}
      {chapters().map(({ name, text }) => (
        <article id={`chapter-${name}`}>{render(text)}</article>
      ))}
    </>
  );
};
