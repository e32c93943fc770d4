#!/usr/bin/env -S keel --headless --profile nosave --script
// Prints a page's title, headings and links as JSON.
//   read-page.ts FILE|URL

import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { documentModel, openUrl, UserError } from "keel";

const [place] = process.argv.slice(2);
if (!place) throw new UserError("Usage: read-page.ts FILE|URL");

const { url } = await openUrl(existsSync(place) ? pathToFileURL(place).href : place);
const page = await documentModel();

const headings = [...page.querySelectorAll("h1, h2, h3")].map((heading) => heading.textContent.trim());
const links = [...page.querySelectorAll("a[href]")].map((link) => ({
  text: link.textContent.trim(),
  url: URL.parse(link.getAttribute("href") ?? "", url)?.href,
}));
console.log(JSON.stringify({ title: page.title, headings, links }, null, 2));
