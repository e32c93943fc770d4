// What a script needs to read and work a page. Each step waits for its element, and fails with the reason at a time-out.

import type { Document, Element } from "happy-dom";
import {
  abbreviatePath,
  arg,
  defineCommand,
  defineSetting,
  echo,
  expandPath,
  isWebBuffer,
  writeFileSafely,
  z,
} from "keel/core";
import type { TypingOptions } from "./actions";
import type { AutomationOptions, ElementTarget } from "./attempt";
import type { PdfOptions } from "./pdf";
import type { ScreenshotOptions } from "./screenshot";

export type { AutomationOptions, ElementTarget };

declare module "keel/core" {
  interface FeatureSettings {
    automationTimeout: number;
  }
}

defineSetting({
  name: "automationTimeout",
  doc: "How many milliseconds a script's step, such as clickElement, waits for its element or its page.",
  schema: z.number().positive(),
  default: 30_000,
});

/** A copy of the page's DOM as it is now, to query at leisure. Changing the copy does not change the page. */
export async function documentModel(options: AutomationOptions = {}): Promise<Document> {
  return (await (await import("./model")).readModel(options)).document;
}

/** The elements of the document model that match a CSS selector now. */
export async function selectElements(selector: string, options: AutomationOptions = {}): Promise<Element[]> {
  return [...(await documentModel(options)).querySelectorAll(selector)];
}

/** Waits until something matches, or with `visible` until it can be seen, and gives it from the document model. */
export async function waitForElement(
  selector: string,
  { visible = false, ...options }: AutomationOptions & { visible?: boolean } = {},
): Promise<Element> {
  return (await import("./actions")).waitFor(selector, visible, options);
}

/** Waits until nothing that can be seen matches. */
export async function waitUntilGone(selector: string, options: AutomationOptions = {}): Promise<void> {
  return (await import("./actions")).waitUntilGone(selector, options);
}

/** Waits until the page has loaded; with `url`, a page whose URL holds or matches that. */
export async function waitForLoad({
  url,
  ...options
}: AutomationOptions & { url?: string | RegExp } = {}): Promise<void> {
  return (await import("./actions")).waitForLoad(url, options);
}

/** Clicks with real mouse events, and waits for the load that the click causes. */
export async function clickElement(target: ElementTarget, options: AutomationOptions = {}): Promise<void> {
  return (await import("./actions")).click(target, options);
}

/** Gives an element the keyboard, without clicking it. */
export async function focusElement(target: ElementTarget, options: AutomationOptions = {}): Promise<void> {
  return (await import("./actions")).focus(target, options);
}

/** Replaces a field's text, as typing would. */
export async function typeInto(target: ElementTarget, text: string, options: TypingOptions = {}): Promise<void> {
  return (await import("./actions")).type(target, text, options);
}

/** Types, key by key, into the current text buffer, or into the page's field once one has the keyboard. */
export async function typeText(text: string, options: AutomationOptions = {}): Promise<void> {
  return (await import("./actions")).typeAtFocus(text, options);
}

/** Gives keys to the page, whatever Keel binds them to, and waits for the loads that they cause. */
export async function pressInPage(keys: string, options: AutomationOptions = {}): Promise<void> {
  return (await import("./actions")).pressKeys(keys, options);
}

/** Clicks a checkbox or radio button, unless it is as wanted already. */
export async function checkElement(
  target: ElementTarget,
  checked = true,
  options: AutomationOptions = {},
): Promise<void> {
  return (await import("./actions")).check(target, checked, options);
}

/** Chooses among the options of a `<select>`, by value or by label. */
export async function selectOption(
  target: ElementTarget,
  option: string | readonly string[],
  options: AutomationOptions = {},
): Promise<void> {
  return (await import("./actions")).choose(target, [option].flat(), options);
}

function saveBase64(file: string, base64: string): string {
  const path = expandPath(file);
  writeFileSafely(path, Buffer.from(base64, "base64"));
  return path;
}

/** Saves a picture as PNG, JPEG or WebP, as the file's name says. Resolves to its path. */
export async function saveScreenshot(file: string, options: ScreenshotOptions = {}): Promise<string> {
  return saveBase64(file, await (await import("./screenshot")).screenshot(file, options));
}

/** Prints the page as it stands to a PDF file. Resolves to its path. */
export async function savePdf(file: string, options: PdfOptions = {}): Promise<string> {
  return saveBase64(file, await (await import("./pdf")).pdf(options));
}

defineCommand({
  name: "update-document-model",
  doc: "Make a fresh copy of this page's DOM for scripts to query.",
  available: isWebBuffer,
  run: async () => (await (await import("./model")).readModel({}, true)).document,
});

defineCommand({
  name: "save-screenshot",
  doc: "Save a picture of this page, from top to bottom.",
  available: isWebBuffer,
  args: { file: arg.newFile("Save screenshot as") },
  run: async ({ file }) => echo(`Saved ${abbreviatePath(await saveScreenshot(file, { fullPage: true }))}`),
});

defineCommand({
  name: "save-pdf",
  doc: "Save this page as a PDF file.",
  available: isWebBuffer,
  args: { file: arg.newFile("Save PDF as") },
  run: async ({ file }) => echo(`Saved ${abbreviatePath(await savePdf(file))}`),
});
