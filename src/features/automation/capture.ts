import { rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expandPath, ignore, type Protocol, temporaryPath, writeFileSafely } from "keel";
import { type AutomationOptions, type ElementTarget, Step } from "./attempt";

export interface ScreenshotOptions extends AutomationOptions {
  /** The whole document, and not only what the pane shows. */
  readonly fullPage?: boolean;
  readonly element?: ElementTarget;
}

/** Chromium's own options, such as `landscape` and `paperWidth`, in inches. */
export type PdfOptions = AutomationOptions & Omit<Protocol.Page.PrintToPDFRequest, "transferMode">;

function save(file: string, base64: string): string {
  const path = expandPath(file);
  writeFileSafely(path, Buffer.from(base64, "base64"));
  return path;
}

export async function screenshot(file: string, { fullPage, element, ...options }: ScreenshotOptions): Promise<string> {
  const step = new Step(element ? "take a screenshot of" : "take a screenshot", element, options);
  const { cdp } = await step.show();
  const box =
    element || fullPage ? await step.retry((page, locator) => page.measure(element ? locator : null)) : undefined;
  const format = /\.jpe?g$/i.test(file) ? "jpeg" : /\.webp$/i.test(file) ? "webp" : "png";
  const area = box && { clip: { ...box, scale: 1 }, captureBeyondViewport: true };
  const { data } = await step.within(cdp.send("Page.captureScreenshot", { format, ...area }));
  return save(file, data);
}

/**
 * A frame cannot print to PDF, and a plain page has neither its cookies nor its state. So the frame's document is
 * archived as it stands, and the archive is printed from a minimised page, where it runs no script and fetches nothing.
 */
export async function pdf(file: string, { buffer, timeout, ...layout }: PdfOptions): Promise<string> {
  const step = new Step("save a PDF", undefined, { buffer, timeout });
  const frame = await step.within(step.buffer.ready());
  const { cdp: browser } = frame.shell.browser;
  const archive = temporaryPath(`${crypto.randomUUID()}.mhtml`);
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
    const cdp = await browser.createSession((await browser.send("Target.getTargetInfo", { targetId })).targetInfo);
    await cdp.send("Page.enable");
    const loaded = new Promise((resolve) => cdp.once("Page.loadEventFired", resolve));
    await step.within(Promise.all([cdp.send("Page.navigate", { url: pathToFileURL(archive).href }), loaded]));
    const { data } = await step.within(
      cdp.send("Page.printToPDF", { printBackground: true, preferCSSPageSize: true, ...layout }),
    );
    return save(file, data);
  } finally {
    rmSync(archive, { force: true });
    await browser.send("Target.disposeBrowserContext", { browserContextId }).catch(ignore);
  }
}
