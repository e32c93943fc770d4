import { Hono } from "hono";
import type { Child } from "hono/jsx";
import {
  clickButton,
  describeError,
  html,
  type Page,
  type PageContext,
  type PageEnv,
  pages,
  runForUser,
} from "keel/core";
import { z } from "zod";
import { htmlDocument } from "./document";

/** These pages can run commands, so markup that slipped into one must not be able to run a script or call out. */
const policy =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'";

function document(title: string, body: Child, css?: string): string {
  return htmlDocument(title, body, { css, script: "/-/htmx.js" });
}

function failure(title: string, detail: string): string {
  return document(title, [<h1>{title}</h1>, <p>{detail}</p>]);
}

export const routes = new Hono<PageEnv>();
const routers = new WeakMap<Page, Hono<PageEnv>>();

/** An htmx request for a page gets the body alone, to swap into `main`. */
async function renderPage(page: Page, context: PageContext): Promise<Response> {
  const body = await page.render(context);
  if (context.req.header("hx-request")) return context.html(html(body));
  return context.html(document(typeof page.title === "string" ? page.title : page.title(context), body, page.css));
}

function routerOf(page: Page): Hono<PageEnv> {
  const known = routers.get(page);
  if (known) return known;
  const router = new Hono<PageEnv>().basePath(`/${page.name}`);
  router.get("/", (context) => renderPage(page, context));
  page.routes?.(router);
  router.onError((error, context) => context.html(failure(`app:${page.name} failed`, describeError(error)), 500));
  routers.set(page, router);
  return router;
}

routes.use(async (context, next) => {
  await next();
  context.header("content-security-policy", policy);
});

routes.get("/-/htmx.js", () => new Response(Bun.file(require.resolve("htmx.org/dist/htmx.min.js"))));

/** Answers with the body of the page that asked. */
function renderAgain(context: PageContext): Response | Promise<Response> {
  const current = context.req.header("hx-current-url");
  if (!current) return context.body(null, 204);
  return routes.fetch(new Request(current, { headers: { "hx-request": "true" } }), context.env);
}

routes.post("/-/run", async (context) => {
  const [command, ...args] = z.tuple([z.string()], z.unknown()).parse(JSON.parse(context.req.query("call") ?? ""));
  await runForUser(command, ...args);
  return context.req.query("refresh") === undefined ? context.body(null, 204) : renderAgain(context);
});

routes.post("/-/click", async (context) => {
  const fields = Object.fromEntries(new URLSearchParams(await context.req.text()));
  await clickButton(context.req.query("button") ?? "", { buffer: context.env.buffer, fields });
  return renderAgain(context);
});

routes.all("*", (context) => {
  const name = context.req.path.split("/")[1] ?? "";
  const page = pages.find(name);
  if (!page) return context.html(failure("No such page", `Keel has no page named app:${name}.`), 404);
  return routerOf(page).fetch(context.req.raw, context.env);
});
