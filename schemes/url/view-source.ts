// Chromium itself shows `view-source:` URLs, with the cookies of the page; for Keel's schemes too.

import { currentWebBuffer, defineCommand, isWebBuffer, openUrl, UserError } from "keel/core";

defineCommand({
  name: "view-source",
  doc: "Show this page's source, as it was sent, in a new buffer.",
  available: isWebBuffer,
  run: async () => {
    const { url } = currentWebBuffer();
    if (url.startsWith("view-source:")) throw new UserError("This is a page's source already");
    await openUrl(`view-source:${url}`, { where: "new" });
  },
});
