import { currentWebBuffer, defineCommand } from "keel/core";
import "./expedition";
import "./go";
import "./argument";
import "./scroll";

import "./zoom";

export { type Guess, guessUrls, type SearchEngine, searchWith } from "./guess";
export { scrollPage } from "./scroll";
export { openUrls, toUrl } from "./set-url";
export { defineUrlSource, listSearchEngines, type UrlSource } from "./suggestions";

defineCommand({
  name: "stop-loading",
  doc: "Stop loading this page.",
  mode: "document-mode",
  run: () => currentWebBuffer().stop(),
});
