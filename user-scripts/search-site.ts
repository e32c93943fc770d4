#!/usr/bin/env -S keel --headless --profile nosave --script
// Types into a site's search box, and prints the results of up to twenty pages.
//   search-site.ts URL WORDS RESULT-SELECTOR

import { clickElement, openUrl, selectElements, typeInto, UserError, waitForElement } from "keel";

const [url, words, result] = process.argv.slice(2);
if (!url || !words || !result) throw new UserError("Usage: search-site.ts URL WORDS RESULT-SELECTOR");

await openUrl(url);
await typeInto("input[type=search], input[name=q]", words, { submit: true });

for (let pages = 0; pages < 20; pages++) {
  await waitForElement(result, { timeout: 10_000 });
  for (const { textContent } of await selectElements(result)) console.log(textContent.trim());
  const [next] = await selectElements("a[rel=next]");
  if (!next) break;
  await clickElement(next);
}
