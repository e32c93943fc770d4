import { parseKeys } from "../core/key";
import { currentWebBuffer } from "./buffer";

/**
 * Gives keys to the current page, whatever Keel binds them to. Editing commands work by Chromium's own keys, such as
 * `C-z`, so that rich content and a site's own editor behave as in any browser.
 */
export async function typeInPage(keys: string): Promise<void> {
  const buffer = currentWebBuffer();
  for (const name of parseKeys(keys)) await buffer.handleKey({ name });
}
