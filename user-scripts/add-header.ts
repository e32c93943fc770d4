#!/usr/bin/env -S keel --profile nosave --script
// Puts a line at the top of each file that lacks it. It opens no page, so Chromium never starts.
//   add-header.ts LINE FILE...

import { currentTextBuffer, run, UserError } from "keel";

const [header, ...files] = process.argv.slice(2);
if (!header) throw new UserError("Usage: add-header.ts LINE FILE...");

for (const file of files) {
  await run("find-file", file);
  const buffer = currentTextBuffer();
  if (buffer.text.startsWith(`${header}\n`)) continue;
  buffer.replace(0, 0, `${header}\n`);
  await run("save-current-buffer");
  console.log(file);
}
