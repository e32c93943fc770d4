// Keel loads Puppeteer's protocol client by an internal path, which any release may move.

import { expect, test } from "bun:test";
import { Connection } from "puppeteer-core";
import installed from "puppeteer-core/package.json";
import { dependencies } from "../../package.json";

test("the version is pinned, and its internal path leads to the public class", () => {
  expect(dependencies["puppeteer-core"]).toBe(installed.version);
  expect(require("puppeteer-core/internal/cdp/Connection.js").Connection).toBe(Connection);
});
