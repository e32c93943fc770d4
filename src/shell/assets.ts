// The TCP port serves the shell's static assets and nothing else.

import { join } from "node:path";
import { bundle, moduleAt } from "../chromium/bundle";

const client = (file: string): string => join(import.meta.dir, "client", file);

const manifest = {
  id: "/",
  name: "Keel",
  version: "1.0.0",
  start_url: "/",
  display: "standalone",
  icons: [{ src: "/icon.png", sizes: "256x256", type: "image/png" }],
  permissions_policy: {
    "controlled-frame": ["self"],
    "cross-origin-isolated": ["self"],
    ...Object.fromEntries(
      [
        "autoplay",
        "camera",
        "clipboard-read",
        "clipboard-write",
        "display-capture",
        "encrypted-media",
        "fullscreen",
        "geolocation",
        "microphone",
        "picture-in-picture",
      ].map((feature) => [feature, ["*"]]),
    ),
  },
};

async function shellPage(): Promise<string> {
  return `<!doctype html><meta charset="utf-8"><title>Keel</title><link rel="icon" href="data:,">
<meta name="theme-color" id="title-bar" content="#f1f1f1">
<style id="theme"></style><style>${await Bun.file(client("shell.css")).text()}</style>
<main><div id="panes"></div><div id="slots"></div></main>
<footer id="status"></footer><div id="message" role="status"></div>
<section id="prompt"><div id="prompt-line"><label id="prompt-label" for="prompt-input"></label>
<input id="prompt-input" autocomplete="off" spellcheck="false"><span id="prompt-info"></span></div>
<div id="suggestions" role="listbox"></div></section>
<aside id="continuations"></aside><div id="nowhere" tabindex="-1"></div>
<script src="/shell.js"></script>`;
}

function typed(body: string | undefined, type: string): Response {
  if (body === undefined) return new Response("Not found", { status: 404 });
  return new Response(body, { headers: { "content-type": `${type}; charset=utf-8`, "cache-control": "no-store" } });
}

export function shellScript(): Promise<string> {
  return bundle(client("main.ts"), "iife");
}

async function respond(request: Request): Promise<Response> {
  const { pathname, hostname } = new URL(request.url);
  if (request.method !== "GET" || hostname !== "shell.localhost") return new Response("Refused", { status: 403 });
  if (pathname === "/") return typed(await shellPage(), "text/html");
  if (pathname === "/.well-known/manifest.webmanifest") return Response.json(manifest);
  if (pathname === "/icon.png") return new Response(Bun.file(client("icon.png")));
  return typed(await (pathname === "/shell.js" ? shellScript() : moduleAt(pathname)), "text/javascript");
}

let port: number | undefined;

/** Starts the server, once, and returns its port. */
export function serveAssets(): number {
  port ??= Bun.serve({ hostname: "127.0.0.1", port: 0, development: false, fetch: respond }).port ?? 0;
  return port;
}
