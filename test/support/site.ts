/**
 * Serves pages on loopback. A route is HTML, a Response or a function of the request; `*` takes every other path.
 * `url` and `otherUrl` give the same page on two sites, for cross-origin frames.
 */
export function serveSite(routes = {}) {
  const requests = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    idleTimeout: 0,
    async fetch(request) {
      const { pathname, search } = new URL(request.url);
      if (pathname !== "/favicon.ico") requests.push(pathname + search);
      const route = routes[pathname] ?? routes["*"] ?? new Response("Not found", { status: 404 });
      const answer = typeof route === "function" ? await route(request) : route;
      if (answer instanceof Response) return typeof route === "function" ? answer : answer.clone();
      return new Response(`<!doctype html>${answer}`, { headers: { "content-type": "text/html; charset=utf-8" } });
    },
  });
  server.unref();
  return {
    routes,
    requests,
    port: server.port,
    url: (path = "/") => `http://127.0.0.1:${server.port}${path}`,
    otherUrl: (path = "/") => `http://localhost:${server.port}${path}`,
    stop: () => server.stop(true),
  };
}
