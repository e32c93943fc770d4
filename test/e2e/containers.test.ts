import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({
  "/login": ({ url }) =>
    new Response(null, {
      status: 302,
      headers: { location: "/", "set-cookie": `user=${new URL(url).search.slice(1)}; Max-Age=9999` },
    }),
  "/links": ({ headers }) => {
    const other = headers.get("host").startsWith("localhost") ? site.url() : site.otherUrl();
    return `<a href="${other}">Across</a> <a href="${other}" target="_blank">Window</a>`;
  },
  "/away": () => Response.redirect(site.otherUrl(), 302),
  "*": ({ headers }) => `<title>${headers.get("cookie") ?? "nobody"}</title>`,
});

let keel: Awaited<ReturnType<typeof startKeel>>;
beforeAll(async () => {
  keel = await startKeel();
});
afterAll(() => keel.stop());
beforeEach(() => keel.reset());

const shows = async (title, container) => {
  await keel.waitFor("currentBuffer().title", title);
  await until(() => keel.shown(".status-container"), container);
};

test("two accounts on one site are open side by side", async () => {
  await keel.run("set-url", site.url("/login?ann"));
  const ann = await keel.eval("currentBuffer()");
  await keel.press(`C-k c o ${keysFor("work")} return`);
  await shows("nobody", "work");
  await keel.run("set-url", site.url("/login?bob"));
  await keel.eval(`splitPane("left", { buffer: findBuffer(${ann}) }); await findBuffer(${ann}).reload()`);
  expect(await keel.eval("currentWindow().workspace.panes.map((pane) => pane.buffer.title)")).toEqual([
    "user=ann",
    "user=bob",
  ]);
  await keel.run("set-url-new-buffer", site.url());
  await shows("user=bob", "work");
  await keel.run("set-container", "default");
  await shows("user=ann", "");
  await expect(keel.run("set-container", "../x")).rejects.toThrow("one word");
});

test("a rule takes addresses, links, redirects and windows into its container, unless the user chooses", async () => {
  await keel.run("open-in-container", "bank", site.otherUrl("/login?cy"));
  await keel.run("save-container-for-future-visits");
  expect(readFileSync(join(keel.home, "data/keel/default/auto-rules.txt"), "utf8")).toMatch(/\n\w.* container=bank\n/);
  await keel.run("save-non-default-modes-for-future-visits", site.otherUrl());
  await keel.reset();
  await keel.run("set-url", site.otherUrl());
  await shows("user=cy", "bank");
  for (const link of ["Window", "Across"]) {
    await keel.run("set-url", site.url("/links"));
    await until(() => keel.shown(".status-container"), "");
    await keel.run("follow-hint", link);
    await shows("user=cy", "bank");
  }
  await keel.run("set-url", site.url("/away"));
  await shows("user=cy", "bank");
  await keel.run("set-url", site.otherUrl("/links"));
  await keel.run("follow-hint", "Across");
  await shows("nobody", "bank");
  await keel.run("set-url", site.otherUrl());
  await keel.run("set-container", "second");
  await keel.run("set-url", site.otherUrl("/more"));
  await shows("nobody", "second");
});

test("a workspace's container holds for its new buffers, and after a restart", async () => {
  await keel.run("set-url", site.url("/login?ann"));
  await keel.run("workspace-create");
  await keel.run("set-workspace-container", "club");
  await shows("nobody", "club");
  await keel.run("set-url", site.url("/login?dee"));
  await keel.stop();
  keel = await startKeel({ home: keel.home });
  await keel.eval("await currentBuffer().loaded(); showBuffer(createTextBuffer({ name: 'notes', temporary: true }))");
  await keel.run("set-url", site.url());
  await shows("user=dee", "club");
  await keel.run("workspace-switch", 0);
  await keel.run("reload-current-buffer");
  await shows("user=ann", "");
});
