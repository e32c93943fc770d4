import { afterAll, beforeAll, expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({ "*": "<title>reached</title>" });

/** A SOCKS5 or HTTP proxy that notes what it is asked for, and takes every request to the site. */
async function startProxy(scheme) {
  const hosts = [];
  const clients = new Set();
  const server = createServer((client) => {
    clients.add(client.on("error", () => {}));
    const join = (first = "") => {
      const upstream = connect(site.port, "127.0.0.1").on("error", () => client.destroy());
      upstream.write(first);
      client.pipe(upstream).pipe(client);
    };
    client.once("data", (first) => {
      if (scheme === "http") {
        const note = (data) => hosts.push(...(/^[A-Z]+ (?:http:\/\/)?([^/: ]+)/.exec(data)?.slice(1) ?? []));
        note(first);
        return client.on("data", note) && join(first);
      }
      client.write(Buffer.from([5, 0]));
      client.once("data", (request) => {
        hosts.push(request[3] === 3 ? String(request.subarray(5, -2)) : request.subarray(4, 8).join("."));
        client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
        join();
      });
    });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const stop = () => {
    server.close();
    for (const client of clients) client.destroy();
  };
  return { hosts, stop, url: `${scheme}://127.0.0.1:${server.address().port}` };
}

let keel;
beforeAll(async () => {
  keel = await startKeel({ args: ["about:blank"], env: { NO_PROXY: "*" } });
});
afterAll(() => keel.stop());

/** How many packets a STUN server gets while the page gathers its WebRTC addresses. */
async function stunPackets() {
  let packets = 0;
  const stun = await Bun.udpSocket({ hostname: "127.0.0.1", socket: { data: () => void packets++ } });
  await keel.page(`globalThis.peer = new RTCPeerConnection({ iceServers: [{ urls: "stun:127.0.0.1:${stun.port}" }] });
    peer.createDataChannel(""); peer.setLocalDescription()`);
  await until(async () => packets > 0 || (await keel.page("peer.iceGatheringState")) === "complete");
  await keel.page("peer.close()");
  stun.close();
  return packets;
}

test("SOCKS5 gets names unresolved, nothing goes round it, and it fails closed", async () => {
  const proxy = await startProxy("socks5");
  await keel.run("set-url", site.url("/before"));
  expect(await stunPackets()).toBeGreaterThan(0);
  await keel.eval(`configure({ proxy: "${proxy.url}" })`);
  await keel.run("proxy-mode");
  await keel.run("set-url", "http://page.localhost/");
  expect(await keel.page("document.title")).toBe("reached");
  await keel.eval(`await (await fetch("http://keel.localhost/")).text()`);
  expect(await stunPackets()).toBe(0);
  // The page from before may have loaded again. Chromium itself asks for nothing.
  expect(new Set(proxy.hosts).difference(new Set(["127.0.0.1"]))).toEqual(
    new Set(["page.localhost", "keel.localhost"]),
  );
  await keel.run("set-url-new-buffer", "about:blank");
  await until(async () => (await keel.shown("#status")).includes(`all buffers via ${new URL(proxy.url).host}`));

  proxy.stop();
  await expect(keel.run("set-url", site.url("/leak"))).rejects.toThrow("PROXY_CONNECTION_FAILED");
  await expect(keel.eval(`await fetch("${site.url("/leak")}")`)).rejects.toThrow();
  expect(site.requests).not.toContain("/leak");
  await keel.run("stop-proxy");
  await keel.run("set-url", site.url("/after"));
  expect(site.requests).toContain("/after");
});

test("an auto-rule sends a link through an HTTP proxy, and leaving the site ends that", async () => {
  const proxy = await startProxy("http");
  await keel.reset();
  await keel.eval(`configure({ proxy: "${proxy.url}" })`);
  writeFileSync(await keel.eval(`profilePath("auto-rules.txt")`), "host localhost +proxy-mode");
  await keel.run("set-url", site.url());
  await keel.page(`void setTimeout(() => location.assign("${site.otherUrl("/ruled")}"))`);
  await until(() => site.requests.includes("/ruled"));
  expect(proxy.hosts).toContain("localhost");
  await keel.waitFor("currentBuffer().url", site.otherUrl("/ruled"));
  await keel.run("set-url", site.url("/direct"));
  expect(site.requests).toContain("/direct");
  expect(proxy.hosts).not.toContain("127.0.0.1");
  proxy.stop();
});

test("a restored buffer goes through the proxy again", async () => {
  const proxy = await startProxy("http");
  await keel.eval(`configure({ proxy: "${proxy.url}" })`);
  await keel.run("proxy-mode");
  await keel.run("set-url", "http://restored.localhost/");
  await keel.stop();
  proxy.hosts.length = 0;
  const config = `import { configure } from "keel"; configure({ proxy: "${proxy.url}" });`;
  keel = await startKeel({ home: keel.home, config });
  expect(await keel.page("document.title")).toBe("reached");
  expect(proxy.hosts).toContain("restored.localhost");
  proxy.stop();
});

test("a proxy's address is checked", () =>
  expect(keel.eval(`configure({ proxy: "ftp://localhost:1" })`)).rejects.toThrow("Expected http://HOST:PORT"));
