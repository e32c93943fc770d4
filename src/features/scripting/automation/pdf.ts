import { rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { ignore, type Protocol, targetInfo } from "keel/core";
import { type AutomationOptions, Step } from "./attempt";

/** Chromium's own options, such as `landscape` and `paperWidth`, in inches. */
export type PdfOptions = AutomationOptions & Omit<Protocol.Page.PrintToPDFRequest, "transferMode">;

/**
 * A frame cannot print to PDF, and a plain page has neither its cookies nor its state. So the frame's document is
 * archived as it stands, and the archive is printed from a minimised page, where it runs no script and fetches nothing.
 * Resolves to the PDF in base 64.
 */
export async function pdf({ buffer, timeout, ...layout }: PdfOptions): Promise<string> {
  const step = new Step("save a PDF", undefined, { buffer, timeout });
  const frame = await step.within(step.buffer.ready());
  const { cdp: browser } = frame.shell.browser;
  const archive = frame.shell.browser.process.temporaryPath(`${crypto.randomUUID()}.mhtml`);
  const { data: document } = await step.within(frame.cdp.send("Page.captureSnapshot"));
  const { browserContextId } = await browser.send("Target.createBrowserContext");
  try {
    writeFileSync(archive, document);
    const { targetId } = await browser.send("Target.createTarget", {
      url: "about:blank",
      browserContextId,
      newWindow: true,
      background: true,
      windowState: "minimized",
    });
    const cdp = await browser.createSession(await targetInfo(browser, targetId));
    await cdp.send("Page.enable");
    const loaded = new Promise((resolve) => cdp.once("Page.loadEventFired", resolve));
    await step.within(Promise.all([cdp.send("Page.navigate", { url: pathToFileURL(archive).href }), loaded]));
    const { data } = await step.within(
      cdp.send("Page.printToPDF", { printBackground: true, preferCSSPageSize: true, ...layout }),
    );
    return data;
  } finally {
    rmSync(archive, { force: true });
    await browser.send("Target.disposeBrowserContext", { browserContextId }).catch(ignore);
  }
}
