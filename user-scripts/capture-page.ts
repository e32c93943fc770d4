#!/usr/bin/env -S keel --headless --profile nosave --script
// Saves a whole page as pictures or PDFs, and prints their paths.
//   capture-page.ts URL page.png page.pdf

import { openUrl, savePdf, saveScreenshot, UserError } from "keel";

const [url, ...files] = process.argv.slice(2);
if (!url || files.length === 0) throw new UserError("Usage: capture-page.ts URL FILE...");

await openUrl(url);
for (const file of files) {
  console.log(await (file.endsWith(".pdf") ? savePdf(file) : saveScreenshot(file, { fullPage: true })));
}
