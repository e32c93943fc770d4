// The tutorial and the manual are the pages of docs/, with each command linked and shown with its present key.

import { join } from "node:path";
import { raw } from "hono/html";
import { html, Keys, keelRoot, listCommands, type Markup, pageHref, readFileText, settings } from "keel/core";
import { keysOfCommands, sequencesOf } from "./keys";
import type { View } from "./page";
import { TopicLink } from "./parts";

/** These have pages of their own. */
const generated = ["commands", "settings", "api"];

const readDoc = (path: string): string => readFileText(join(keelRoot, "docs", path));

interface Chapter {
  readonly part: string;
  readonly name: string;
  readonly title: string;
  readonly text: string;
}

/** The pages, in the order in which docs/README.md lists them. */
function chapters(): Chapter[] {
  return [...readDoc("README.md").matchAll(/\(((\w+)\/([\w-]+)\.md)\)/g)].map(([, path = "", part = "", name = ""]) => {
    const text = readDoc(path);
    return { part, name, title: /^# (.*)/m.exec(text)?.[1] ?? name, text };
  });
}

function chapterHref(name: string, heading: string | undefined): string {
  if (generated.includes(name)) return pageHref(name) + (heading ? `#${heading}` : "");
  return `${pageHref("manual")}#${heading ?? `chapter-${name}`}`;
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
        .replace(
          /href="(?:\.\.\/\w+\/)?([\w-]+)\.md(?:#([\w-]+))?"/g,
          (_, name, at) => `href="${chapterHref(name, at)}"`,
        ),
    );
}

const livePages = Object.entries({
  bindings: "The keys of a page",
  messages: "Messages",
  system: "System information",
}).map(([name, title]) => ({ part: "this Keel", title, href: pageHref(name) }));

function Contents({ of }: { of: readonly Chapter[] }): Markup {
  const links = of.map(({ part, name, title }) => ({ part, title, href: chapterHref(name, undefined) }));
  return (
    <>
      <h1>Keel's manual</h1>
      {[...Map.groupBy([...links, ...livePages], ({ part }) => part)].map(([part, pages]) => (
        <>
          <p class="kind">{part}</p>
          <ul class="contents">
            {pages.map(({ title, href }) => (
              <li>
                <a href={href}>{title}</a>
              </li>
            ))}
          </ul>
        </>
      ))}
    </>
  );
}

export const contents: View = () => <Contents of={chapters()} />;

const single =
  (path: string): View =>
  (_, keyscheme) => <article>{renderer(keyscheme)(readDoc(path))}</article>;

export const tutorial = single("guide/tutorial.md");
export const api = single("reference/api.md");

export const manual: View = (_, keyscheme) => {
  const all = chapters();
  const render = renderer(keyscheme);
  return (
    <>
      <Contents of={all} />
      {all
        .filter(({ name }) => !generated.includes(name))
        .map(({ name, text }) => (
          <article id={`chapter-${name}`}>{render(text)}</article>
        ))}
    </>
  );
};
