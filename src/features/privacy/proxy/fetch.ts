// What Keel fetches itself, such as filter lists and search suggestions, must not go round the proxy either.

import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { ignore } from "keel/core";

const direct = globalThis.fetch;
let bridge: Server | undefined;

async function relay(client: Socket, head: Buffer, proxy: URL): Promise<void> {
  const { SocksClient } = await import("socks");
  const [, method, target = ""] = /^(\S+) (\S+)/.exec(head.toString("latin1")) ?? [];
  const { hostname, port } = new URL(method === "CONNECT" ? `https://${target}` : target);
  const bare = (host: string): string => host.replace(/[[\]]/g, "");
  const { socket } = await SocksClient.createConnection({
    command: "connect",
    proxy: { type: 5, host: bare(proxy.hostname), port: Number(proxy.port || 1080) },
    destination: { host: bare(hostname), port: Number(port || (method === "CONNECT" ? 443 : 80)) },
  });
  if (method === "CONNECT") client.write("HTTP/1.1 200 Connected\r\n\r\n");
  else socket.write(head.toString("latin1").replace(/ http:\/\/[^/ ]*/, " "), "latin1");
  socket.on("error", () => client.destroy());
  client.on("close", () => socket.destroy());
  client.pipe(socket).pipe(client);
}

/** Bun's `fetch` knows only HTTP proxies, so a SOCKS one is put behind one on loopback. Names are left to the proxy. */
function bridgeTo(proxy: URL): Promise<string> {
  const server = createServer((client) => {
    client.on("error", ignore).once("data", (head: Buffer) => {
      client.pause();
      relay(client, head, proxy).catch(() => client.destroy());
    });
  });
  bridge = server.unref();
  return new Promise((resolve) =>
    server.listen(0, "127.0.0.1", () => resolve(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)),
  );
}

/** Makes the global `fetch` use a proxy, or with none connect directly again. */
export function routeFetch(server: string | undefined): void {
  bridge?.close();
  bridge = undefined;
  globalThis.fetch = direct;
  if (!server) return;
  let proxy: Promise<string> | string | undefined;
  const proxied = async (input: string | URL | Request, init?: BunFetchRequestInit): Promise<Response> => {
    if (init?.unix) return direct(input, init);
    proxy ??= server.startsWith("socks") ? bridgeTo(new URL(server)) : server;
    // A connection to the bridge leads to one host only, so it cannot be used again.
    return direct(input, { ...init, proxy: { url: await proxy, respectNoProxy: false }, keepalive: false });
  };
  globalThis.fetch = Object.assign(proxied, { preconnect: ignore });
}
