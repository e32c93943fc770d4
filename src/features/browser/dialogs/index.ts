// The questions that pages and servers put to the user.

import { defineSetting, hooks, isWebBuffer, listBuffers, webHooks, z } from "keel/core";
import { mayLeave, watchLeaving } from "./leave";

export { askForPage, siteOf } from "./ask";

declare module "keel/core" {
  interface FeatureSettings {
    pageDialogs: "ask" | "accept" | "dismiss";
  }
}

defineSetting({
  name: "pageDialogs",
  doc: "What happens to a page's alert, confirm and prompt. Unless it is ask, pages are also left without asking.",
  schema: z.enum(["ask", "accept", "dismiss"]),
  default: "ask",
});

const dialogs = (): typeof import("./dialog") => require("./dialog");

webHooks.dialog.on("ask the user", (request, buffer) => dialogs().answerDialog(request, buffer));
webHooks.login.on("ask the user", async (request, buffer) => (await import("./login")).askLogin(request, buffer));

webHooks.frameCreated.on("dialogs", (frame, buffer) => {
  watchLeaving(frame);
  return frame.eachSession((cdp) => {
    cdp.on("Page.fileChooserOpened", async (event) => (await import("./upload")).chooseFiles(event, cdp, buffer));
    return cdp.send("Page.setInterceptFileChooserDialog", { enabled: true });
  });
});

webHooks.mayLeave.on("beforeunload", (buffer) => mayLeave(buffer, "Leave"));
hooks.mayDeleteBuffer.on("beforeunload", (buffer) => !isWebBuffer(buffer) || mayLeave(buffer, "Close"));
hooks.mayQuit.on("beforeunload", async () => {
  for (const buffer of listBuffers()) if (isWebBuffer(buffer) && !(await mayLeave(buffer, "Close"))) return false;
  return true;
});
